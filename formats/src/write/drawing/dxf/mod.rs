//! DXF of AutoCAD 2013, in UTF-8 and in metres. The `dxf` crate has no hatches, so it is written here.

mod entities;
mod hatch;
mod tables;
mod tags;

use std::io::Write;
use std::path::Path;

use transom_geometry::{Vector2, angle};
use transom_limits::Watch;

use self::entities::Entities;
use self::tables::{APPLICATION, Tables};
use self::tags::{Handle, Tags, literal};
use super::Sheet;
use crate::write::{StagedFile, WriteError};

const METRES: u8 = 6;
/// Above every handle, since the header comes before they are counted.
const HANDLE_SEED: &str = "7FFFFFFF";
/// A string of extended data holds 255 bytes, and a character may be written as 7.
const CHUNK: usize = 36;

pub(super) fn write(sheet: &Sheet, path: &Path, watch: &Watch) -> Result<(), WriteError> {
    let tables = Tables::of(sheet);
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let name = |(number, image): (usize, &&transom_geometry::Image)| {
        format!("{stem}_picture_{}.{}", number + 1, if image.is_jpeg { "jpg" } else { "png" })
    };
    let names: Vec<_> = tables.images.list.iter().enumerate().map(name).collect();
    let pictures = names.iter().zip(&tables.images.list);
    let mut files = pictures
        .map(|(name, image)| {
            StagedFile::write(&path.with_file_name(name), watch, |out| Ok(out.write_all(&image.file)?))
        })
        .collect::<Result<Vec<_>, _>>()?;
    files.push(StagedFile::write(path, watch, |out| {
        let mut tags = Tags::new(out);
        document(sheet, &tables, &names, &mut tags);
        Ok(tags.finish()?)
    })?);
    files.into_iter().try_for_each(StagedFile::commit)
}

fn document(sheet: &Sheet, tables: &Tables, picture_files: &[String], tags: &mut Tags) {
    let bounds = sheet.bounds();
    tags.section("HEADER", |tags| {
        tags.tags([
            (9, "$ACADVER"),
            (1, "AC1027"),
            (9, "$DWGCODEPAGE"),
            (3, "ANSI_1252"),
            (9, "$HANDSEED"),
            (5, HANDLE_SEED),
        ]);
        tags.tag(9, "$EXTMIN").xyz(10, bounds.min).tag(9, "$EXTMAX").xyz(10, bounds.max);
        tags.tag(9, "$INSUNITS").tag(70, METRES).tag(9, "$MEASUREMENT").tag(70, 1).tag(9, "$LWDISPLAY").tag(290, 1);
    });
    tags.section("CLASSES", |tags| {
        for (name, class, source, is_entity) in [
            ("ACDBDICTIONARYWDFLT", "AcDbDictionaryWithDefault", "ObjectDBX Classes", 0),
            ("ACDBPLACEHOLDER", "AcDbPlaceHolder", "ObjectDBX Classes", 0),
            ("IMAGE", "AcDbRasterImage", "ISM", 1),
            ("IMAGEDEF", "AcDbRasterImageDef", "ISM", 0),
            ("IMAGEDEF_REACTOR", "AcDbRasterImageDefReactor", "ISM", 0),
        ] {
            tags.tags([(0, "CLASS"), (1, name), (2, class), (3, source)]).tags([
                (90, 0),
                (91, 0),
                (280, 0),
                (281, is_entity),
            ]);
        }
    });
    let symbols = (1..=sheet.symbols.len()).filter(|_| sheet.is_plan).map(|number| format!("Symbol {number}"));
    let names = ["*Model_Space".to_owned(), "*Paper_Space".to_owned()].into_iter().chain(symbols);
    let blocks: Vec<_> = names.map(|name| (name, tags.handle())).collect();
    let (plot_style, pictures) = (tags.handle(), picture_files.iter().map(|_| tags.handle()).collect::<Vec<_>>());
    tags.section("TABLES", |tags| tables.write(&bounds, &blocks, plot_style, tags));

    let mut reactors = Vec::new();
    let mut draw = |tags: &mut Tags, symbol: usize, owner| {
        let mut entities = Entities { tags, tables, owner, pictures: &pictures, reactors: &mut reactors };
        sheet.symbols[symbol].elements.iter().for_each(|element| entities.element(element));
    };
    let on_layer_0 = |tags: &mut Tags, kind, owner, class| {
        let handle = tags.handle();
        tags.object(kind, handle, owner).tags([(100, "AcDbEntity"), (8, "0"), (100, class)]);
    };
    tags.section("BLOCKS", |tags| {
        for (number, (name, record)) in blocks.iter().enumerate() {
            on_layer_0(tags, "BLOCK", *record, "AcDbBlockBegin");
            tags.tag(2, name).tag(70, 0).xyz(10, Vector2::ZERO).tag(3, name).tag(1, "");
            number.checked_sub(2).into_iter().for_each(|symbol| draw(tags, symbol, *record));
            on_layer_0(tags, "ENDBLK", *record, "AcDbBlockEnd");
        }
    });
    tags.section("ENTITIES", |tags| {
        for placed in &sheet.placements {
            if !sheet.is_plan {
                return draw(tags, placed.symbol, blocks[0].1);
            }
            let ahead = placed.transform.matrix2.x_axis;
            on_layer_0(tags, "INSERT", blocks[0].1, "AcDbBlockReference");
            tags.tag(2, &blocks[placed.symbol + 2].0).xyz(10, placed.transform.translation);
            tags.real(50, angle::atan2(ahead.y, ahead.x)).tag(1001, APPLICATION);
            let id: Vec<_> = placed.id.chars().collect();
            tags.tags(id.chunks(CHUNK).map(|chunk| (1000, literal(&String::from_iter(chunk)))));
        }
    });
    tags.section("OBJECTS", |tags| {
        let [root, groups, plot_styles, images] = [(); 4].map(|()| tags.handle());
        let dictionary = |tags: &mut Tags, kind, handle, owner, entries: &[(&str, Handle)]| {
            tags.object(kind, handle, owner).tag(100, "AcDbDictionary").tag(281, 1);
            entries.iter().for_each(|(key, entry)| _ = tags.tag(3, key).tag(350, entry));
        };
        let entries = [("ACAD_GROUP", groups), ("ACAD_IMAGE_DICT", images), ("ACAD_PLOTSTYLENAME", plot_styles)];
        dictionary(tags, "DICTIONARY", root, Handle::default(), &entries);
        dictionary(tags, "DICTIONARY", groups, root, &[]);
        dictionary(tags, "ACDBDICTIONARYWDFLT", plot_styles, root, &[("Normal", plot_style)]);
        tags.tag(100, "AcDbDictionaryWithDefault").tag(340, plot_style).object(
            "ACDBPLACEHOLDER",
            plot_style,
            plot_styles,
        );
        let keys: Vec<_> = (1..=pictures.len()).map(|number| format!("Picture {number}")).collect();
        dictionary(
            tags,
            "DICTIONARY",
            images,
            root,
            &keys.iter().map(String::as_str).zip(pictures.iter().copied()).collect::<Vec<_>>(),
        );
        for (number, (file, image)) in picture_files.iter().zip(&tables.images.list).enumerate() {
            tags.tag(0, "IMAGEDEF").tag(5, pictures[number]).tag(102, "{ACAD_REACTORS").tag(330, images);
            tags.tags(reactors.iter().filter(|reactor| reactor.picture == number).map(|reactor| (330, reactor.handle)));
            tags.tag(102, "}").tag(330, images).tag(100, "AcDbRasterImageDef").tag(90, 0).tag(1, literal(file));
            tags.xy(10, Vector2::new(image.width.into(), image.height.into()))
                .xy(11, Vector2::ONE)
                .tag(280, 1)
                .tag(281, 0);
        }
        for reactor in &reactors {
            tags.object("IMAGEDEF_REACTOR", reactor.handle, reactor.entity);
            tags.tag(100, "AcDbRasterImageDefReactor").tag(90, 2).tag(330, reactor.entity);
        }
    });
    tags.tag(0, "EOF");
}
