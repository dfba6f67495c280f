//! Two things that minifb gets wrong on macOS, asked of AppKit itself. Both are for the thread that has the window.

#![allow(unsafe_code, reason = "Objective-C has no safe way in")]

use objc2::runtime::AnyObject;
use objc2::{class, msg_send, sel};

fn application() -> Option<&'static AnyObject> {
    // SAFETY: the method takes nothing, and gives the one application, which is never freed.
    unsafe { msg_send![class!(NSApplication), sharedApplication] }
}

/// minifb's `is_active` does not change when another program comes to the front.
pub fn has_focus() -> bool {
    // SAFETY: `isActive` takes nothing, and gives a BOOL.
    application().is_some_and(|application| unsafe { msg_send![application, isActive] })
}

/// Cmd-Q would end the process at once, with no recording or screenshot written. Closing the window ends the run.
pub fn make_quit_close_the_window() -> Option<()> {
    // SAFETY: each message has the types that AppKit documents, and goes to an object that the menu bar owns.
    // An index is used only once it is known to be in range.
    unsafe {
        let bar: Option<&AnyObject> = msg_send![application()?, mainMenu];
        let items: Option<&AnyObject> = msg_send![bar?, itemArray];
        let first: Option<&AnyObject> = msg_send![items?, firstObject];
        let menu: Option<&AnyObject> = msg_send![first?, submenu];
        let index: isize =
            msg_send![menu?, indexOfItemWithTarget: None::<&AnyObject>, andAction: sel!(terminate:)];
        if index < 0 {
            return None;
        }
        let quit: Option<&AnyObject> = msg_send![menu?, itemAtIndex: index];
        let _: () = msg_send![quit?, setAction: sel!(performClose:)];
    }
    Some(())
}
