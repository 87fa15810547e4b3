// Every pluck keeps its own time, until coupling lets them hear the pulse that they make together.
// Nobody is told when to play: the groove is what is left when they agree.

reverb(2.2, 0.22);
set_harmonic_limit(6);
set_harmonicity_mirror_weight(0.7);
set_pulse(1.7);
set_global_coupling(0);

let root = note("A2");
let pad = derive(harmonic).amp(0.12).timbre(0.4, 0.15).phonation("hold").adsr(0.8, 1, 1, 1.2)
    .sensitivity(1, 0, 0, 0).throb(0.3);
let pluck = derive(harmonic).amp(0.17).timbre(0.6, 0).comb(0.4).damping(1).spread(1)
    .phonation("clock").beat_sync(1).legato(0.3).adsr(0.003, 0.35, 0, 0.3).sociality(-0.3)
    .free().range_oct(1.3).gravity(0.2).decide_every(2.4).novelty_bias(0.6).crowding(0.25);
let thump = derive(harmonic).amp(0.36).timbre(0.5, 0).damping(1).pan(0)
    .phonation("clock").beat_sync(1).density(0.35).legato(0.5).adsr(0.004, 0.45, 0, 0.2)
    .sensitivity(1, 0, 0, 0);
let spark = derive(harmonic).amp(0.05).mode("metallic").timbre(0.4, 0).spread(1)
    .phonation("grain").density(0.05).beat_sync(1).adsr(0.003, 0.1, 0, 0.1)
    .free().range_oct(1).decide_every(1.2);

// A fifth on each root in turn, for `seconds` each, and a thump on the root if asked.
let ground = |ratios, seconds, thumps| {
    for ratio in ratios {
        play(|| {
            create(pad, 1).freq(root * ratio).pan(-0.4);
            create(pad, 1).freq(root * ratio * 1.5).pan(0.4);
            if thumps { create(thump, 1).freq(root * ratio / 2); }
            wait(seconds);
        });
    }
};

parallel([
    || {
        scene("scattered", || ground.call([1.0], 20, false));
        set_global_coupling(0.4);
        scene("gathering", || ground.call([0.8, 1.0], 8, false));
        set_global_coupling(1.5);
        scene("in step", || {
            create(spark, 2).place(consonance_density(1200, 2400));
            ground.call([1.0, 0.8, 1.2, 0.9], 9.4, true);
        });
        set_global_coupling(0);
        scene("startled", || ground.call([4.0 / 3], 12, false));
        set_global_coupling(2);
        set_pulse(1.9);
        scene("in step", || {
            create(spark, 3).place(consonance_density(1200, 2400));
            ground.call([0.8, 0.9, 1.0], 8.4, true);
        });
        scene("dawn", || ground.call([1.0], 9, false));
    },
    || {
        wait(2);
        let early = [];
        for density in [0.1, 0.25, 0.18, 0.35, 0.12, 0.5, 0.25] {
            early.push(create(pluck, 1).density(density).place(consonance_density(220, 1000)));
            wait(2);
        }
        wait(93);
        for firefly in early {
            release(firefly);
            wait(1.3);
        }
    }
]);
