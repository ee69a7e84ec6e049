//! Which option would help, where staging has had to guess or could not.

use m3g::StageWarning;
use m3g::player::Model;

use crate::input;

/// More names would bury the likeliest.
const MOST_TEXTURES: usize = 3;

/// Prints what a stage did, each with what the user can do about it.
pub fn warn_about_staging(model: &Model, warnings: &[StageWarning], has_texture: bool) {
    let hinted = |warning: &StageWarning| match warning {
        StageWarning::StandInTextures(_) | StageWarning::BlackTextures => {
            format!("{warning} ({})", texture_hint(model))
        }
        StageWarning::NoAppearance(_) | StageWarning::FlatShading
            if !has_texture && model.lacks_texture() =>
        {
            format!("{warning} ({})", texture_hint(model))
        }
        StageWarning::ZIsUp(_) => format!("{warning} (--up y overrules that)"),
        StageWarning::BlankMoment(time) => format!("{warning} (--time {time})"),
        StageWarning::Kit(_) => {
            format!("{warning} (--node shows one, and `m3g sheet --parts` each)")
        }
        _ => warning.to_string(),
    };
    input::warn_about(model, &Vec::from_iter(warnings.iter().map(hinted)));
}

fn texture_hint(model: &Model) -> String {
    let names = model.likely_textures().into_iter().take(MOST_TEXTURES);
    match Vec::from_iter(names.map(|name| format!("'{name}'")))[..] {
        [] => "--texture FILE puts an image on".to_owned(),
        ref names => format!(
            "--texture FILE puts an image on; try {}",
            names.join(" or ")
        ),
    }
}
