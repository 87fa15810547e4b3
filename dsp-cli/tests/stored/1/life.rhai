seed(4);
reverb(1.5, 0.2);
set_harmonicity_mirror_weight(0.2);

let ground = derive(harmonic).amp(0.2).phonation("hold").adsr(0.05, 1, 1, 0.2);
let voice = derive(saw).timbre(0.3, 0.1).phonation("interval").density(0.8).metabolism(0.1).breed(6);

scene("first", || {
    let drone = create(ground, 1).freq(note("A2"));
    wait(0.5);
    parallel([
        || { create(voice, 2).place(consonance(220).range(1, 3).min_dist(0.5)).free(); wait(1); },
        || { play(|hz| { create(sine, 2).place(linear(hz, 2 * hz)); wait(0.5); }, 330); },
    ]);
    drone.amp(0.1);
    wait(0.25);
    release(drone);
});
