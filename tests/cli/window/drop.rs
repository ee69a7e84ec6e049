//! Dropping a file as a file manager does, by the XDND protocol. xdotool cannot.

use std::error::Error;
use std::path::Path;

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ClientMessageEvent, ConnectionExt as _, CreateWindowAux, EventMask, PropMode,
    SELECTION_NOTIFY_EVENT, SelectionNotifyEvent, WindowClass,
};
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

use super::desktop::Desktop;

const VERSION: u32 = 5;

pub fn drop_file(desktop: &mut Desktop, file: &Path) -> Result<(), Box<dyn Error>> {
    let (x, screen) = x11rb::connect(Some(&desktop.display))?;
    let atom =
        |name: &str| Ok::<_, Box<dyn Error>>(x.intern_atom(false, name.as_bytes())?.reply()?.atom);
    let (source, target) = (x.generate_id()?, desktop.window.parse()?);
    let send = |name: &str, data: [u32; 5]| {
        let message = ClientMessageEvent::new(32, target, atom(name)?, data);
        Ok::<_, Box<dyn Error>>(
            x.send_event(false, target, EventMask::NO_EVENT, message)?
                .check()?,
        )
    };
    let root = x.setup().roots[screen].root;
    x.create_window(
        0,
        source,
        root,
        0,
        0,
        1,
        1,
        0,
        WindowClass::INPUT_ONLY,
        0,
        &CreateWindowAux::new(),
    )?;
    x.set_selection_owner(source, atom("XdndSelection")?, CURRENT_TIME)?;
    let uri_list = atom("text/uri-list")?;
    send("XdndEnter", [source, VERSION << 24, uri_list, NONE, NONE])?;
    send(
        "XdndPosition",
        [source, 0, 0, CURRENT_TIME, atom("XdndActionCopy")?],
    )?;

    let request = desktop.wait("a request for the dragged file", |_| {
        match x.poll_for_event() {
            Ok(Some(Event::SelectionRequest(request))) => Some(request),
            _ => None,
        }
    });
    let uri = format!("file://{}\r\n", file.display());
    x.change_property8(
        PropMode::REPLACE,
        target,
        request.property,
        uri_list,
        uri.as_bytes(),
    )?;
    let answer = SelectionNotifyEvent {
        response_type: SELECTION_NOTIFY_EVENT,
        sequence: 0,
        time: request.time,
        requestor: target,
        selection: request.selection,
        target: uri_list,
        property: request.property,
    };
    x.send_event(false, target, EventMask::NO_EVENT, answer)?;
    send("XdndDrop", [source, 0, CURRENT_TIME, 0, 0])?;

    let finished = atom("XdndFinished")?;
    desktop.wait("the end of the drop", |_| {
        matches!(x.poll_for_event(), Ok(Some(Event::ClientMessage(message))) if message.type_ == finished).then_some(())
    });
    Ok(())
}
