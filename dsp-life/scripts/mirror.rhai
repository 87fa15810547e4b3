// A fifth is held, and a third and chimes land wherever they sound best. The rule never changes,
// but the mirror does: with overtones they find major, and with undertones minor.

reverb(5, 0.4);
set_harmonic_limit(6);

let drone = derive(sine).amp(0.17).phonation("hold").sway(0.25).adsr(0.5, 1, 1, 0.5);
let bass = derive(sine).amp(0.22).phonation("hold").adsr(0.03, 8, 0, 0.5).pan(0);
let third = derive(sine).amp(0.13).phonation("hold").adsr(0.8, 1, 1, 0.4).pan(0);
let chime = derive(harmonic).timbre(0.45, 0).comb(0.4).damping(1).spread(1)
    .phonation("hold").adsr(0.004, 1, 1, 0.4).half_life(0.25);

// One chord on `name`, with chimes in a rhythm of `gaps` that reach up to `top` times the root.
let chord = |name, gaps, top| {
    let root = note(name);
    play(|| {
        create(drone, 1).freq(root).pan(-0.4);
        create(drone, 1).freq(root * 1.5).pan(0.4);
        wait(0.75);
        // Only a third fits between the notes of the drone.
        create(third, 1).place(consonance(root).range(1.17, 1.28).min_dist(0.2));
        wait(0.75);
        create(bass, 1).freq(root / 2);
        for beat in 0..gaps.len() {
            // Left alone they would favour octaves and fifths, so every third one is hemmed in.
            let reach = if beat % 3 == 1 {
                consonance(root).range(2.33, 2.56).min_dist(0)
            } else {
                consonance_density(root * 1.9, root * top).min_dist(0.2)
            };
            create(chime, 1).place(reach).amp(if beat % 3 == 0 { 0.17 } else { 0.11 });
            wait(gaps[beat] * 0.25);
        }
    });
    // A breath, in which the old third is forgotten.
    wait(0.5);
};

let slow = [3, 3, 2, 4, 3, 3, 6];
let lilt = [2, 1, 3, 2, 1, 3, 2, 1, 2, 2, 5];
let quick = [1, 1, 2, 1, 1, 2, 1, 2, 1, 4];

scene("overtones", || {
    set_harmonicity_mirror_weight(0);
    chord.call("C4", slow, 3.1);
    for name in ["F4", "C4", "G3"] { chord.call(name, lilt, 4.1); }
});
scene("undertones", || {
    set_harmonicity_mirror_weight(1);
    chord.call("C4", slow, 3.1);
    for name in ["F4", "C4", "G3"] { chord.call(name, lilt, 4.1); }
});
scene("by turns", || {
    for name in ["G#3", "D#4", "A#3", "F4"] {
        set_harmonicity_mirror_weight(0);
        chord.call(name, quick, 5.1);
        set_harmonicity_mirror_weight(1);
        chord.call(name, quick, 4.1);
    }
});
scene("overtones", || {
    set_harmonicity_mirror_weight(0);
    chord.call("C4", [2, 2, 3, 3, 4, 6, 16], 4.1);
});
