//! Which option would help, where a picture rests on a guess, is blank or stands still.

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

/// Names the animations that are switched off, if there are any.
pub fn how_to_play(model: &Model) -> Option<String> {
    const MOST_NAMED: usize = 8;
    let idle = model.idle_clips();
    let named = idle
        .iter()
        .take(MOST_NAMED)
        .map(|name| format!("\"{name}\""));
    let mut list = Vec::from_iter(named).join(", ");
    if idle.len() > MOST_NAMED {
        list += &format!(" and {} more", idle.len() - MOST_NAMED);
    }
    (!idle.is_empty()).then(|| format!("--play starts an animation that is switched off: {list}"))
}
