// Each tide brings a few settlers, and the rest are their children. A voice feeds while it is
// consonant, passes on its timbre with mutations, and dies of hunger or age. When the ground
// shifts, those who no longer fit starve.

reverb(6, 0.4);
set_harmonic_limit(6);

let rock = derive(harmonic).amp(0.2).timbre(0.5, 0.1).phonation("hold").sway(0.2)
    .adsr(1.5, 1, 1, 2).pan(0);
let coral = derive(harmonic).amp(0.095).spread(1).phonation("hold").sway(0.5).adsr(1.5, 1, 1, 2)
    .metabolism(0.3).recharge(0.5).lifespan(17).breed(5).breed_every(2).mutation(0.45);
let fish = derive(harmonic).amp(0.11).timbre(0.45, 0).damping(0.9).spread(1)
    .density(0.15).beat_sync(1).sociality(-0.6).adsr(0.006, 0.9, 0, 0.9)
    .free().range_oct(1.2).decide_every(1.5).crowding(0.15)
    .metabolism(0.07).lifespan(12).breed(4).breed_every(2.5).mutation(0.6);

// Its name, the ground, the mirror, the settlers' brightness, the number of fish, and its length.
let tides = [
    ["settling", "F2", 0.0, 0.15, 0, 22],
    ["warm current", "A#2", 0.0, 0.3, 1, 19],
    ["cold current", "D2", 0.9, 0.2, 2, 19],
    ["the deep", "G2", 0.9, 0.1, 0, 14],
    ["bloom", "C3", 0.0, 0.45, 3, 22],
    ["ebb", "F2", 0.0, 0.2, 1, 20],
];

// Settlers arrive three seconds into a tide, and their line may last six into the next.
let branches = [];
let start = 0;
for tide in tides {
    let delay = start;
    let now = tide;
    branches.push(|| {
        wait(delay);
        set_harmonicity_mirror_weight(now[2]);
        scene(now[0], || {
            create(rock, 1).freq(note(now[1]));
            wait(now[5]);
        });
    });
    branches.push(|| {
        wait(delay + 3);
        create(coral, 2).brightness(now[3]).place(consonance_density(190, 800).min_dist(0.8));
        wait(3);
        create(fish, now[4]).place(consonance_density(500, 1200).min_dist(0.5));
        wait(now[5]);
    });
    start += tide[5];
}
parallel(branches);
