// A fifth is held throughout, and chimes land wherever it sounds best. The rule never changes, but
// the mirror does: with overtones they find the major third, and with undertones the minor.

reverb(5, 0.4);
set_harmonic_limit(6);

let c = note("C4");
let drone = derive(harmonic).amp(0.13).timbre(0.15, 0.1).phonation("hold").sway(0.25).adsr(3, 1, 1, 5);
let bass = derive(harmonic).amp(0.13).timbre(0.4, 0).phonation("hold").adsr(0.05, 5, 0, 2).pan(0);
let chime = derive(harmonic).amp(0.1).timbre(0.5, 0.06).comb(0.5).damping(0.9).spread(1)
    .phonation("hold").adsr(0.004, 1, 1, 0.5).half_life(0.3);
let third = derive(harmonic).amp(0.07).timbre(0.2, 0.1).vibrato(4.5, 0.002)
    .phonation("hold").adsr(1.5, 1, 1, 1.5);

// Bars of chimes in a rhythm of `gaps`, reaching up to `top` times the root.
let ring = |bars, gaps, top| {
    for bar in 0..bars {
        play(|| {
            if bar % 2 == 0 { create(bass, 1).freq(c / 4); }
            // Only a third fits between the notes of the drone.
            create(third, 1).place(consonance(c).range(1.15, 1.3).min_dist(0.3));
            for beat in 0..gaps.len() {
                let reach = consonance_density(c * 1.4, c * top).min_dist(0.5);
                create(chime, 1).place(reach).amp(if beat % 3 == 0 { 0.12 } else { 0.075 });
                wait(gaps[beat] * 0.25);
            }
        });
    }
};

create(drone, 1).freq(c).pan(-0.3);
create(drone, 1).freq(c * 1.5).pan(0.3);
wait(4);

scene("overtones", || {
    set_harmonicity_mirror_weight(0);
    ring.call(3, [3, 3, 2, 8], 3.1);
    ring.call(5, [2, 1, 1, 2, 2, 1, 1, 6], 4.1);
});
scene("undertones", || {
    set_harmonicity_mirror_weight(1);
    ring.call(3, [4, 2, 4, 6], 2.5);
    ring.call(5, [1, 2, 1, 2, 2, 1, 2, 1, 4], 4.1);
});
scene("both", || {
    for side in [0, 1, 0, 1] {
        set_harmonicity_mirror_weight(side);
        ring.call(2, [1, 1, 1, 1, 1, 1, 2, 1, 1, 1, 1, 4], 5.1);
    }
});
scene("overtones", || {
    set_harmonicity_mirror_weight(0);
    ring.call(2, [2, 2, 3, 3, 6], 4.1);
    ring.call(1, [6, 8, 14], 3.1);
});
