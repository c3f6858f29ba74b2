//! A PDF of one page, as vectors. It is made from the SVG, in which a pixel is three quarters of a point.

use std::io::Write;

use pdf_writer::types::{LineCapStyle, LineJoinStyle, TextRenderingMode};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Ref, Str, TextStr};
use resvg::tiny_skia::{self, PathSegment, Transform};
use resvg::usvg::{self, Node, Paint, TextAnchor};

use super::RenderOptions;
use super::raster::{self, Edges, failure};
use super::view::View;
use crate::drawing::Drawing;
use crate::source::{Diagnostic, Problem};

/// In points: the longest side of a page that viewers take.
const LONGEST_SIDE: f32 = 14_400.0;

/// The fonts that every viewer has: plain, bold, italic, and both.
const FONTS: [[&str; 4]; 3] = [
    ["Helvetica", "Helvetica-Bold", "Helvetica-Oblique", "Helvetica-BoldOblique"],
    ["Times-Roman", "Times-Bold", "Times-Italic", "Times-BoldItalic"],
    ["Courier", "Courier-Bold", "Courier-Oblique", "Courier-BoldOblique"],
];

impl Drawing {
    /// The picture as a PDF file. A label stays text if it is in a Western European alphabet, and else becomes outlines.
    pub fn to_pdf(&self, options: &RenderOptions) -> Result<Vec<u8>, Diagnostic> {
        let (picture, options) =
            (self.picture(options), &RenderOptions { animate: false, ..options.clone() });
        raster::afford(picture.marks.heads().map(raster::lettering_effort).sum(), options)?;
        let svg = super::vector::document(&picture, &View::of(&picture, options), options);
        let tree = raster::parse(svg.as_bytes(), Edges::Smooth).map_err(failure)?;
        let (width, height) = (tree.size().width(), tree.size().height());
        let scale = 0.75_f32.min(LONGEST_SIDE / width.max(height));
        let mut page = Page {
            content: Content::new(),
            alphas: [255; 2],
            used_alphas: Vec::new(),
            fonts: Vec::new(),
            images: Vec::new(),
        };
        page.content
            .transform([scale, 0.0, 0.0, -scale, 0.0, scale * height])
            .set_line_join(LineJoinStyle::RoundJoin);
        page.group(tree.root())?;
        Ok(page.finish([scale * width, scale * height], self.title.as_deref()))
    }
}

/// An image's file, and its pixels.
type Image = (Vec<u8>, tiny_skia::Pixmap);

struct Page {
    content: Content,
    /// Those of strokes and of fills, as they are now and as they have ever been.
    alphas: [u8; 2],
    used_alphas: Vec<[u8; 2]>,
    fonts: Vec<&'static str>,
    images: Vec<Image>,
}

fn matrix(Transform { sx, ky, kx, sy, tx, ty }: Transform) -> [f32; 6] {
    [sx, ky, kx, sy, tx, ty]
}

/// The place of `item` in a list, to which it is added if it is new.
fn enter<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::new(4));
    encoder.write_all(bytes).and_then(|()| encoder.finish()).unwrap_or_default()
}

impl Page {
    fn group(&mut self, group: &usvg::Group) -> Result<(), Problem> {
        let alphas = self.alphas;
        self.content.save_state().transform(matrix(group.transform()));
        for node in group.children() {
            match node {
                Node::Group(inner) => self.group(inner)?,
                Node::Path(path) => self.path(path),
                Node::Text(text) if self.text(text).is_some() => {}
                Node::Text(text) => self.group(text.flattened())?,
                Node::Image(image) => self.image(node, image)?,
            }
        }
        self.content.restore_state();
        self.alphas = alphas;
        Ok(())
    }

    /// Sets the colour of strokes, or of fills.
    fn dip(&mut self, paint: &Paint, opacity: usvg::Opacity, is_fill: bool) {
        let color = if let Paint::Color(color) = paint { *color } else { usvg::Color::black() };
        let [red, green, blue] =
            [color.red, color.green, color.blue].map(|part| (f32::from(part) / 0.255).round() / 1000.0);
        if is_fill {
            self.content.set_fill_rgb(red, green, blue)
        } else {
            self.content.set_stroke_rgb(red, green, blue)
        };
        self.set_alpha(is_fill, opacity.to_u8());
    }

    fn set_alpha(&mut self, is_fill: bool, alpha: u8) {
        if std::mem::replace(&mut self.alphas[usize::from(is_fill)], alpha) != alpha {
            let name = format!("A{}", enter(&mut self.used_alphas, self.alphas));
            self.content.set_parameters(Name(name.as_bytes()));
        }
    }

    fn trace(&mut self, path: &tiny_skia::Path) {
        let mut last = tiny_skia::Point::zero();
        for segment in path.segments() {
            let third = |from: f32, control: f32| from + (control - from) * 2.0 / 3.0;
            match segment {
                PathSegment::MoveTo(to) => self.content.move_to(to.x, to.y),
                PathSegment::LineTo(to) => self.content.line_to(to.x, to.y),
                PathSegment::QuadTo(by, to) => self.content.cubic_to(
                    third(last.x, by.x),
                    third(last.y, by.y),
                    third(to.x, by.x),
                    third(to.y, by.y),
                    to.x,
                    to.y,
                ),
                PathSegment::CubicTo(a, b, to) => self.content.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
                PathSegment::Close => self.content.close_path(),
            };
            if let PathSegment::MoveTo(to)
            | PathSegment::LineTo(to)
            | PathSegment::QuadTo(_, to)
            | PathSegment::CubicTo(_, _, to) = segment
            {
                last = to;
            }
        }
    }

    fn path(&mut self, path: &usvg::Path) {
        if let Some(fill) = path.fill() {
            self.dip(fill.paint(), fill.opacity(), true);
            self.trace(path.data());
            if fill.rule() == usvg::FillRule::EvenOdd {
                self.content.fill_even_odd()
            } else {
                self.content.fill_nonzero()
            };
        }
        let Some(stroke) = path.stroke() else { return };
        let width = stroke.width().get();
        // Viewers show nothing for a square stroke of no length, so single pixels are filled.
        if stroke.linecap() == usvg::LineCap::Square {
            self.dip(stroke.paint(), stroke.opacity(), true);
            for at in path.data().points().chunk_by(|a, b| a == b) {
                self.content.rect(at[0].x - width / 2.0, at[0].y - width / 2.0, width, width);
            }
            self.content.fill_nonzero();
        } else {
            self.dip(stroke.paint(), stroke.opacity(), false);
            self.content.set_line_width(width).set_line_cap(LineCapStyle::RoundCap);
            self.trace(path.data());
            self.content.stroke();
        }
    }

    /// Sets a label in one of the usual fonts, if those have its letters.
    fn text(&mut self, text: &usvg::Text) -> Option<()> {
        let [chunk] = text.chunks() else { return None };
        let [span] = chunk.spans() else { return None };
        let (letters, _, has_others) = encoding_rs::WINDOWS_1252.encode(chunk.text());
        let (font, fill, decoration) = (span.font(), span.fill()?, span.decoration());
        let width = span
            .text_length()
            .filter(|_| !has_others && decoration.underline().or(decoration.line_through()).is_none())?;
        let (family, style) = super::fonts::face(font);
        let name = format!("F{}", enter(&mut self.fonts, FONTS[family][style]));
        let before = match chunk.anchor() {
            TextAnchor::Start => 0.0,
            TextAnchor::Middle => width / 2.0,
            TextAnchor::End => width,
        };
        self.dip(fill.paint(), fill.opacity(), true);
        self.content
            .begin_text()
            .set_text_rendering_mode(TextRenderingMode::Fill)
            .set_font(Name(name.as_bytes()), span.font_size().get());
        self.content
            .set_text_matrix([1.0, 0.0, 0.0, -1.0, chunk.x()? - before, chunk.y()?])
            .show(Str(&letters))
            .end_text();
        Some(())
    }

    fn image(&mut self, node: &Node, image: &usvg::Image) -> Result<(), Problem> {
        let (usvg::ImageKind::PNG(file) | usvg::ImageKind::GIF(file)) = image.kind() else { return Ok(()) };
        let (width, height) = (image.size().width(), image.size().height());
        let known = self.images.iter().position(|known| known.0 == **file);
        if known.is_none() {
            let mut pixels = raster::blank(width.into(), height.into(), u64::MAX)?;
            // It is painted where it lies in the picture, less the corner of its bounds there.
            let corner = node.abs_layer_bounding_box().map_or((0.0, 0.0), |bounds| (bounds.x(), bounds.y()));
            resvg::render_node(node, Transform::from_translate(corner.0, corner.1), &mut pixels.as_mut());
            self.images.push((file.to_vec(), pixels));
        }
        let name = format!("I{}", known.unwrap_or(self.images.len() - 1));
        self.set_alpha(true, 255);
        self.content
            .save_state()
            .transform([width, 0.0, 0.0, -height, 0.0, height])
            .x_object(Name(name.as_bytes()))
            .restore_state();
        Ok(())
    }

    fn finish(self, [width, height]: [f32; 2], title: Option<&str>) -> Vec<u8> {
        let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
        let [catalog, pages, page, content, information] = [(); 5].map(|()| next.bump());
        let images: Vec<[Ref; 2]> = self.images.iter().map(|_| [next.bump(), next.bump()]).collect();
        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids([page]).count(1);
        pdf.document_info(information).title(TextStr(title.unwrap_or("")));
        pdf.stream(content, &deflated(&self.content.finish())).filter(Filter::FlateDecode);
        let mut sheet = pdf.page(page);
        sheet.parent(pages).media_box(pdf_writer::Rect::new(0.0, 0.0, width, height)).contents(content);
        let mut resources = sheet.resources();
        let named = |letter: char, index: usize| format!("{letter}{index}");
        let mut states = resources.ext_g_states();
        for (index, alphas) in self.used_alphas.iter().enumerate() {
            let [stroking, filling] = alphas.map(|alpha| f32::from(alpha) / 255.0);
            let state = states.insert(Name(named('A', index).as_bytes()));
            state
                .start::<pdf_writer::writers::ExtGraphicsState>()
                .stroking_alpha(stroking)
                .non_stroking_alpha(filling);
        }
        states.finish();
        let mut fonts = resources.fonts();
        for (index, name) in self.fonts.iter().enumerate() {
            let mut font =
                fonts.insert(Name(named('F', index).as_bytes())).start::<pdf_writer::writers::Type1Font>();
            font.base_font(Name(name.as_bytes())).encoding_predefined(Name(b"WinAnsiEncoding"));
        }
        fonts.finish();
        let mut objects = resources.x_objects();
        for (index, [colors, _]) in images.iter().enumerate() {
            objects.pair(Name(named('I', index).as_bytes()), *colors);
        }
        objects.finish();
        resources.finish();
        sheet.finish();
        for ((_, pixmap), [colors, mask]) in self.images.iter().zip(images) {
            let pixels = || pixmap.pixels().iter().map(tiny_skia::PremultipliedColorU8::demultiply);
            let rgb: Vec<u8> =
                pixels().flat_map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]).collect();
            for (id, samples) in [
                (colors, deflated(&rgb)),
                (mask, deflated(&pixels().map(|pixel| pixel.alpha()).collect::<Vec<_>>())),
            ] {
                let mut image = pdf.image_xobject(id, &samples);
                image
                    .width(pixmap.width() as i32)
                    .height(pixmap.height() as i32)
                    .bits_per_component(8)
                    .filter(Filter::FlateDecode);
                image.color_space_name(Name(if id == mask { b"DeviceGray" } else { b"DeviceRGB" }));
                if id == colors {
                    image.s_mask(mask);
                }
            }
        }
        pdf.finish()
    }
}
