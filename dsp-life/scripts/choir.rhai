// Five voices start as a cluster, and tune themselves. Then a bass walks beneath them, and at each
// step they have to find a new chord. Only the bass is written.

reverb(4.5, 0.35);
set_harmonic_limit(6);                  // octaves, fifths and thirds
set_harmonicity_mirror_weight(0.0);

let bass = derive(harmonic).amp(0.26).timbre(0.55, 0.1).phonation("hold").adsr(0.6, 1, 1, 1.2).pan(0);
let voice = derive(harmonic).amp(0.115).timbre(0.3, 0.1).vibrato(5, 0.002).spread(0.9)
    .phonation("hold").sway(0.5).adsr(0.6, 1, 1, 4)
    .free().range_oct(1.2).gravity(0.3).decide_every(1.8).novelty_bias(0.3).crowding(0.35);
let descant = derive(harmonic).amp(0.09).timbre(0.25, 0).vibrato(5.5, 0.004).spread(0.7)
    .phonation("interval").density(0.1).legato(0.7).beat_sync(1).adsr(0.12, 0.8, 0.6, 1.2)
    .free().range_oct(1.2).gravity(0.2).decide_every(1.0).novelty_bias(0.7).self_focus(0.5)
    .crowding(0.2);

// Each step is a ratio to the root, and its length in seconds.
let walk = |steps| {
    for step in steps {
        let ground = create(bass, 1).freq(note("D2") * step[0]);
        wait(step[1]);
        release(ground);
    }
};

let low = create(voice, 2).place(random_log(210, 290));
wait(3);
let high = create(voice, 3).place(random_log(300, 560));
scene("cluster", || wait(9));

scene("ground", || {
    walk.call([[1.0, 10], [4.0 / 3, 9], [5.0 / 3, 9], [1.5, 9]]);
});

scene("descant", || {
    create(descant, 1).place(consonance_density(700, 1000));
    low.brightness(0.4);
    walk.call([[1.0, 7], [5.0 / 3, 7], [4.0 / 3, 7], [1.5, 7]]);
    set_harmonicity_mirror_weight(0.8);
    high.brightness(0.4);
    walk.call([[1.2, 6], [1.6, 6], [4.0 / 3, 6], [1.5, 6]]);
});

scene("home", || {
    set_harmonicity_mirror_weight(0.0);
    low.brightness(0.3);
    high.brightness(0.25);
    create(bass, 1).freq(note("D2"));
    wait(10);
    release(high);
    wait(5);
});
