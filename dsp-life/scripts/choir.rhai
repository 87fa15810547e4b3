// Six voices start as a cluster, and tune themselves. Then a bass walks beneath them, and at each
// step they have to find a new chord. Only the bass is written.

reverb(4.5, 0.35);
set_harmonic_limit(6);                  // octaves, fifths and thirds
set_harmonicity_mirror_weight(0.0);

let bass = derive(harmonic).amp(0.2).timbre(0.55, 0.1).phonation("hold").adsr(1.2, 1, 1, 3).pan(0);
let voice = derive(harmonic).amp(0.085).timbre(0.35, 0.15).vibrato(5, 0.002).spread(0.9)
    .phonation("hold").sway(0.5).adsr(0.6, 1, 1, 4)
    .free().range_oct(1.4).gravity(0.3).decide_every(2.5).novelty_bias(0.4).crowding(0.45);
let descant = derive(harmonic).amp(0.06).timbre(0.25, 0).vibrato(5.5, 0.004).spread(0.7)
    .phonation("interval").density(0.1).legato(0.7).sync(1).adsr(0.12, 0.8, 0.6, 1.2)
    .free().range_oct(1.2).gravity(0.2).decide_every(1.0).novelty_bias(1.2).self_focus(0.5);

// Each note is the root in a ratio, and its length in seconds.
let walk = |steps| {
    for step in steps {
        let ground = create(bass, 1).freq(note("D2") * step[0]);
        wait(step[1]);
        release(ground);
    }
};

let low = create(voice, 3).place(random_log(170, 300));
wait(3);
let high = create(voice, 3).place(random_log(300, 560));
scene("cluster", || wait(13));

scene("ground", || {
    walk.call([[1.0, 10], [4.0 / 3, 8], [5.0 / 3, 8], [1.5, 8]]);
});

scene("descant", || {
    create(descant, 2).place(consonance_density(600, 1100));
    low.brightness(0.45);
    walk.call([[1.0, 7], [5.0 / 3, 7], [4.0 / 3, 7], [1.5, 7]]);
    set_harmonicity_mirror_weight(0.8);
    high.brightness(0.5);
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
