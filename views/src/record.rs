//! The screen as a PNG picture, or as an animated GIF.

use std::borrow::Cow;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Context;
use hack_emulator::{Machine, Picture};

use crate::streams::cannot_write;

/// The time from one look at the screen to the next. Browsers slow down a GIF that is much quicker.
pub const FRAME: Duration = Duration::from_millis(40);
/// How long the last picture stays before the recording starts again.
const LAST_FRAME: Duration = Duration::from_secs(3);
/// GIF counts hundredths of a second.
const TICK_MILLISECONDS: u128 = 10;

pub struct Recorder {
    path: PathBuf,
    encoder: gif::Encoder<BufWriter<File>>,
    /// What a viewer shows after the frames that have been written.
    written: Option<Picture>,
    /// A frame is written only when the next comes, since only then is its length known.
    pending: (Picture, Duration),
    words: Vec<u16>,
}

impl Recorder {
    pub fn create(path: &Path, machine: &Machine) -> anyhow::Result<Self> {
        let (picture, words) = (machine.screen().picture(), machine.screen().words().to_vec());
        let start = || {
            let (file, colours) =
                (BufWriter::new(File::create(path)?), machine.board().design().screen.palette.concat());
            let mut encoder = gif::Encoder::new(file, picture.width as u16, picture.height as u16, &colours)?;
            encoder.set_repeat(gif::Repeat::Infinite)?;
            anyhow::Ok(encoder)
        };
        let encoder = start().with_context(|| cannot_write(path))?;
        Ok(Recorder { path: path.into(), encoder, written: None, pending: (picture, Duration::ZERO), words })
    }

    /// Notes the screen as it is at `time`. It replaces a picture that has not lasted a frame.
    pub fn look(&mut self, machine: &Machine, time: Duration) -> anyhow::Result<()> {
        let screen = machine.screen();
        if self.words == screen.words() {
            return Ok(());
        }
        self.words = screen.words().to_vec();
        if time >= self.pending.1 + FRAME {
            self.write_pending(time)?;
            self.pending.1 = time;
        }
        self.pending.0 = screen.picture();
        Ok(())
    }

    pub fn finish(mut self, machine: &Machine, time: Duration) -> anyhow::Result<()> {
        self.look(machine, time)?;
        self.write_pending(self.pending.1 + LAST_FRAME)?;
        let finish = || anyhow::Ok(self.encoder.into_inner()?.flush()?);
        finish().with_context(|| cannot_write(&self.path))
    }

    /// Writes the part of the pending picture that has changed, to be shown until `end`.
    fn write_pending(&mut self, end: Duration) -> anyhow::Result<()> {
        let (picture, start) = &self.pending;
        let [left, top, right, bottom] = match &self.written {
            Some(before) => changed_box(before, picture),
            None => [0, 0, picture.width, picture.height],
        };
        let rows = picture.pixels.chunks(picture.width).take(bottom).skip(top);
        let ticks = end.as_millis() / TICK_MILLISECONDS - start.as_millis() / TICK_MILLISECONDS;
        let frame = gif::Frame {
            left: left as u16,
            top: top as u16,
            width: (right - left) as u16,
            height: (bottom - top) as u16,
            delay: ticks.try_into().unwrap_or(u16::MAX),
            buffer: Cow::Owned(rows.flat_map(|row| &row[left..right]).copied().collect()),
            ..gif::Frame::default()
        };
        self.written = Some(picture.clone());
        self.encoder.write_frame(&frame).with_context(|| cannot_write(&self.path))
    }
}

/// The left, top, right and bottom of what differs; one pixel if nothing does.
fn changed_box(before: &Picture, after: &Picture) -> [usize; 4] {
    let pairs = before.pixels.iter().zip(&after.pixels).enumerate();
    let changes = pairs
        .filter(|(_, (old, new))| old != new)
        .map(|(index, _)| (index % after.width, index / after.width));
    changes
        .map(|(x, y)| [x, y, x + 1, y + 1])
        .reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
        .unwrap_or([0, 0, 1, 1])
}

pub fn write_png(path: &Path, machine: &Machine) -> anyhow::Result<()> {
    let picture = machine.screen().picture();
    let file = BufWriter::new(File::create(path)?);
    let mut encoder = png::Encoder::new(file, picture.width as u32, picture.height as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(machine.board().design().screen.palette.concat());
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&picture.pixels)?;
    Ok(writer.finish()?)
}
