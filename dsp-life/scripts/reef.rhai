// A few founders, and after them only children. A voice feeds while it is consonant, passes on its
// timbre with mutations, and dies of hunger or age. Each shift of the ground starves some lines.

reverb(6, 0.4);
set_harmonic_limit(8);
set_harmonicity_mirror_weight(0.2);

let rock = derive(harmonic).amp(0.17).timbre(0.55, 0.15).phonation("hold").sway(0.3)
    .adsr(2.5, 1, 1, 4).pan(0);
let coral = derive(harmonic).amp(0.075).timbre(0.3, 0.05).spread(1)
    .phonation("hold").sway(0.5).adsr(1.8, 1, 1, 2)
    .metabolism(0.18).recharge(0.35).lifespan(17).breed(7).breed_every(3).mutation(0.45);
let fish = derive(harmonic).amp(0.065).timbre(0.45, 0).damping(0.9).spread(1)
    .phonation("interval").density(0.12).sync(1).sociality(-0.6).adsr(0.006, 0.9, 0, 0.9)
    .free().range_oct(1).decide_every(1.6)
    .metabolism(0.1).lifespan(12).breed(5).breed_every(3).mutation(0.6);

let ground = |ratio, seconds| {
    create(rock, 1).freq(note("F2") * ratio);
    wait(seconds);
};

parallel([
    || {
        scene("settling", || ground.call(1.0, 30));
        scene("first tide", || ground.call(0.75, 20));
        set_harmonicity_mirror_weight(0.9);
        scene("cold current", || ground.call(5.0 / 6, 20));
        set_harmonicity_mirror_weight(0.1);
        scene("bloom", || ground.call(2.0 / 3, 24));
        scene("ebb", || ground.call(1.0, 26));
    },
    || {
        wait(4);
        create(coral, 2).place(consonance_density(170, 800).min_dist(0.8));
        wait(110);
    },
    || {
        wait(20);
        create(fish, 2).place(consonance_density(600, 1800));
        wait(88);
    }
]);
