//! Pixels, colours and text.

use ab_glyph::{Font, FontRef, Glyph, ScaleFont};
use tiny_skia::{Paint, Pixmap, Rect, Transform};

/// Red, green and blue, and an opacity from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Color(pub(super) [u8; 3], pub(super) f32);

impl Color {
    pub(super) const PAGE: Self = Self::hex(0x14171f);
    pub(super) const PANEL: Self = Self::hex(0x0b0d12);
    pub(super) const FRAME: Self = Self::hex(0x3a4050);
    pub(super) const GRID: Self = Self::WHITE.faded(0.07);
    pub(super) const WHITE: Self = Self::hex(0xf0f3f8);
    pub(super) const MUTED: Self = Self::hex(0xa0a8b8);

    const fn hex(rgb: u32) -> Self {
        Self([(rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8], 1.0)
    }

    /// Light colours, the first of them far from the spectrogram's reds and purples.
    pub(super) fn palette(index: usize) -> Self {
        const COLORS: [u32; 10] = [
            0x4cc9f0, 0x7ee787, 0xffd166, 0xff7b9c, 0xb79cff, 0xff9f5a, 0x3ddbc0, 0xe6edf3,
            0x7c9dff, 0xcbe35b,
        ];
        Self::hex(COLORS[index % COLORS.len()])
    }

    pub(super) const fn faded(self, opacity: f32) -> Self {
        Self(self.0, self.1 * opacity)
    }

    pub(super) fn paint(self) -> Paint<'static> {
        let (Self([red, green, blue], opacity), mut paint) = (self, Paint::default());
        paint.set_color_rgba8(red, green, blue, (opacity * 255.0).round() as u8);
        paint
    }
}

/// A size in pixels and a colour.
#[derive(Clone, Copy, Debug)]
pub(super) struct Text(pub(super) f32, pub(super) Color);

/// How much of a text lies before its anchor.
pub(super) const START: f32 = 0.0;
pub(super) const CENTRE: f32 = 0.5;
pub(super) const END: f32 = 1.0;

impl Text {
    pub(super) const TITLE: Self = Self(28.0, Color::WHITE);
    pub(super) const LABEL: Self = Self(17.0, Color::WHITE.faded(0.88));
    pub(super) const NOTE: Self = Self(16.0, Color::MUTED);

    pub(super) fn width(self, text: &str) -> f32 {
        self.lay_out(text).1
    }

    /// `text`, cut short with an ellipsis if it is wider than `room`.
    pub(super) fn shorten(self, text: &str, room: f32) -> String {
        let (glyphs, width) = self.lay_out(text);
        if width <= room {
            return text.into();
        }
        let room = room - self.width("…");
        match glyphs.iter().skip(1).take_while(|glyph| glyph.position.x <= room).count() {
            0 => String::new(),
            fitting => text.chars().take(fitting).chain(['…']).collect(),
        }
    }

    fn lay_out(self, text: &str) -> (Vec<Glyph>, f32) {
        let (font, mut width) = (font().into_scaled(self.0), 0.0);
        let place = |character| {
            let mut glyph = font.scaled_glyph(character);
            glyph.position.x = width;
            width += font.h_advance(glyph.id);
            glyph
        };
        (text.chars().map(place).collect(), width)
    }
}

fn font() -> FontRef<'static> {
    FontRef::try_from_slice(dejavu::sans::regular()).expect("the built-in font is valid")
}

/// An opaque picture.
pub(super) struct Canvas(pub(super) Pixmap);

impl Canvas {
    pub(super) fn new(width: f32, height: f32, color: Color) -> Self {
        let pixmap = Pixmap::new(width as u32, height as u32).expect("layouts are never empty");
        let mut canvas = Self(pixmap);
        let [red, green, blue] = color.0;
        canvas.0.fill(tiny_skia::Color::from_rgba8(red, green, blue, u8::MAX));
        canvas
    }

    pub(super) fn size(&self) -> (f32, f32) {
        (self.0.width() as f32, self.0.height() as f32)
    }

    pub(super) fn blend(&mut self, x: i32, y: i32, Color(rgb, opacity): Color) {
        let (width, height) = (self.0.width() as i32, self.0.height() as i32);
        if (0..width).contains(&x) && (0..height).contains(&y) {
            let pixel = &mut self.0.data_mut()[4 * (y as usize * width as usize + x as usize)..];
            for (old, new) in pixel.iter_mut().zip(rgb) {
                *old = (f32::from(*old) * (1.0 - opacity) + f32::from(new) * opacity + 0.5) as u8;
            }
        }
    }

    /// Fills a rectangle, snapped to whole pixels so that thin lines stay sharp.
    pub(super) fn fill(&mut self, (x, y): (f32, f32), (width, height): (f32, f32), color: Color) {
        let [left, top, right, bottom] = [x, y, x + width, y + height].map(|x| (x + 0.5).floor());
        if let Some(rect) = Rect::from_ltrb(left, top, right, bottom).filter(|_| left < right) {
            let paint = Paint { anti_alias: false, ..color.paint() };
            self.0.fill_rect(rect, &paint, Transform::identity(), None);
        }
    }

    /// Copies `other` here, with a frame around it.
    pub(super) fn inset(&mut self, (x, y): (f32, f32), other: &Self) {
        let (width, height) = other.size();
        self.fill((x - 1.0, y - 1.0), (width + 2.0, height + 2.0), Color::FRAME);
        let (paint, identity) = Default::default();
        self.0.draw_pixmap(x as i32, y as i32, other.0.as_ref(), &paint, identity, None);
    }

    /// Writes `text` with its middle at height `y`.
    pub(super) fn text(&mut self, text: &str, style: Text, (x, y): (f32, f32), anchor: f32) {
        let (x, y) = (x.round() as i32, y.round() as i32);
        self.glyphs(text, style, anchor, |along, down| (x + along, y + down));
    }

    /// Writes `text` upwards, centred on a point.
    pub(super) fn text_upwards(&mut self, text: &str, style: Text, (x, y): (f32, f32)) {
        self.glyphs(text, style, CENTRE, |along, down| (x as i32 + down, y as i32 - along));
    }

    fn glyphs(
        &mut self,
        text: &str,
        style: Text,
        anchor: f32,
        at: impl Fn(i32, i32) -> (i32, i32),
    ) {
        /// From the middle of the capitals down to the baseline, as a share of the size.
        const BASELINE: f32 = 0.31;
        let (font, (glyphs, width)) = (font(), style.lay_out(text));
        for mut glyph in glyphs {
            glyph.position.x -= (anchor * width).round();
            glyph.position.y = (BASELINE * style.0).round();
            let Some(outline) = font.outline_glyph(glyph) else { continue };
            let corner = outline.px_bounds().min;
            outline.draw(|x, y, coverage| {
                let (x, y) = at(corner.x as i32 + x as i32, corner.y as i32 + y as i32);
                self.blend(x, y, style.1.faded(coverage.min(1.0)));
            });
        }
    }
}
