//! `docs/parameters.md` is made of the catalogue's tables, and must not fall behind them.

use dspkit::{param::ParamInfo, synth::catalog::Catalog};
use std::{env, fs, path::Path};

const HEAD: &str = "# Parameters

Every instrument and effect of the built-in catalogue, with the keys that [presets](presets.md), \
[racks](rack.md), routes and hosts use. In Rust, `cutoff_hz` is `set_cutoff_hz`, `with_cutoff_hz`, \
`cutoff_hz()` and the constant `CUTOFF_HZ`. An endless tone has the filter and envelope of a \
rack's slot in its table.

`DSPKIT_WRITE_MANUAL=1 cargo test --test manual` writes this page from the tables in the code.
";

fn section(name: &str, description: &str, params: &[ParamInfo]) -> String {
    let row = |info: &ParamInfo| {
        let (range, default) = match info.choice_at(info.default) {
            Some(choice) => (format!("`{}`", info.choices.join("`, `")), format!("`{choice}`")),
            None => {
                let default = (f64::from(info.default) * 1e5).round() / 1e5;
                (format!("{} to {} {}", info.min, info.max, info.unit), default.to_string())
            }
        };
        format!("| `{}` | {} | {default} | {} |\n", info.key, range.trim_end(), info.description)
    };
    let head = if params.is_empty() {
        ""
    } else {
        "\n| Key | Range | Default | Meaning |\n|---|---|---|---|\n"
    };
    let rows: String = params.iter().map(row).collect();
    format!("\n### `{name}`\n\n{}.\n{head}{rows}", description.trim_end_matches('.'))
}

#[test]
fn the_page_of_parameters_is_what_the_tables_say() {
    let (catalog, mut page) = (Catalog::built_in(), format!("{HEAD}\n## Effects\n"));
    for effect in catalog.effects().iter() {
        page += &section(effect.name(), effect.description(), &effect.params());
    }
    page += "\n## Instruments\n";
    for instrument in catalog.iter() {
        let params = catalog.params(&instrument.name).unwrap();
        page += &section(&instrument.name, &instrument.description, &params);
    }
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/parameters.md");
    if env::var_os("DSPKIT_WRITE_MANUAL").is_some() {
        fs::write(&path, &page).unwrap();
    }
    let stored = fs::read_to_string(path).unwrap().replace('\r', "");
    assert!(stored == page, "run `DSPKIT_WRITE_MANUAL=1 cargo test --test manual`");
}
