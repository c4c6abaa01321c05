//! Each public item of `zxski-z80-target` in commit 7d6dcd6, used as a program would use it.

use std::{fmt::{Debug, Display}};

use zxski_z80_target::{Built, Options, assembler, format};

use super::Plain;

const _: () = {
    implements!(Built: Plain + Clone + Debug);
    fn program(program: &zxski_core::compile::Program, options: &Options) -> zxski_core::Result<Built> { Built::program(program, options) }
    fn prompt(style: zxski_core::compile::Style, options: &Options) -> zxski_core::Result<Built> { Built::prompt(style, options) }
    fn target(this: &Built) -> format::Target { Built::target(this) }
    fn assembly(this: &Built) -> &assembler::Assembly { Built::assembly(this) }
    fn layout(this: &Built) -> &zxski_core::machine::Layout { Built::layout(this) }
    fn patch(this: &mut Built, address: u16, bytes: &[u8]) { Built::patch(this, address, bytes) }
    fn save(this: &Built, format: format::Format, name: &str, font: &[u8; 768]) -> zxski_core::Result<Vec<u8>> { Built::save(this, format, name, font) }
};
const _: () = {
    implements!(Options: Plain + Clone + Copy + Debug);
    fn fields(it: Options) {
        let _: format::Target = it.target;
        let _: Option<usize> = it.max_cells;
        let _: bool = it.listing;
    }
    fn new(target: format::Target) -> Options { Options::new(target) }
};
const _: () = {
    implements!(assembler::Assembly: Plain + Clone + Debug);
    fn fields(it: assembler::Assembly) {
        let assembler::Assembly { segments: _, labels: _, constants: _, listing: _ } = it;
        let _: Vec<assembler::Segment> = it.segments;
        let _: Vec<assembler::Symbol> = it.labels;
        let _: Vec<assembler::Symbol> = it.constants;
        let _: String = it.listing;
    }
    fn symbol(this: &assembler::Assembly, name: &str) -> Option<u16> { assembler::Assembly::symbol(this, name) }
};
const _: () = {
    implements!(assembler::Error: Plain + Clone + Debug + PartialEq + Eq + std::error::Error + Display);
    fn fields(it: assembler::Error) {
        let assembler::Error { file: _, line: _, column: _, message: _ } = it;
        let _: String = it.file;
        let _: usize = it.line;
        let _: usize = it.column;
        let _: String = it.message;
    }
};
const _: () = { fn alias<'a>(it: assembler::Lookup<'a>) -> &'a dyn Fn(&str) -> Option<&'a str> { it } };
const _: () = {
    implements!(assembler::Segment: Plain + Clone + Debug + PartialEq + Eq);
    fn fields(it: assembler::Segment) {
        let assembler::Segment { address: _, bytes: _ } = it;
        let _: u16 = it.address;
        let _: Vec<u8> = it.bytes;
    }
    fn end(this: &assembler::Segment) -> usize { assembler::Segment::end(this) }
};
const _: () = {
    implements!(assembler::Symbol: Plain + Clone + Debug + PartialEq + Eq);
    fn fields(it: assembler::Symbol) {
        let assembler::Symbol { name: _, value: _ } = it;
        let _: String = it.name;
        let _: u16 = it.value;
    }
};
const _: () = { fn assemble(main: &str, lookup: assembler::Lookup<'_>, listing: bool) -> std::result::Result<assembler::Assembly, assembler::Error> { assembler::assemble(main, lookup, listing) } };
const _: () = { fn flatten(main: &str, lookup: assembler::Lookup<'_>) -> std::result::Result<String, assembler::Error> { assembler::flatten(main, lookup) } };
const _: () = {
    implements!(format::Format: Plain + Clone + Copy + Debug + PartialEq + Eq + Display);
    numbered!(format::Format: Tap, Tzx, Wav, Sna, Z80, Rom, Nex, Com, Bin, Lst, Asm, Elf);
    const _: &[format::Format] = format::Format::ALL;
    fn of_path(path: &std::path::Path, target: format::Target) -> zxski_core::Result<format::Format> { format::Format::of_path(path, target) }
    fn write(this: format::Format, image: &format::Image<'_>) -> zxski_core::Result<Vec<u8>> { format::Format::write(this, image) }
};
const _: () = {
    implements!(format::Image<'static>: Plain + Clone + Copy + Debug);
    fn fields<'a>(it: format::Image<'a>) {
        let format::Image { name: _, target: _, segments: _, entry: _, symbols: _, listing: _, font: _ } = it;
        let _: &'a str = it.name;
        let _: format::Target = it.target;
        let _: &'a [assembler::Segment] = it.segments;
        let _: u16 = it.entry;
        let _: &'a [assembler::Symbol] = it.symbols;
        let _: &'a str = it.listing;
        let _: &'a [u8; 768] = it.font;
    }
};
const _: () = {
    implements!(format::Target: Plain + Clone + Copy + Debug + PartialEq + Eq);
    numbered!(format::Target: Spectrum16, Spectrum48, Next, Cpm);
    fn name(this: format::Target) -> &'static str { format::Target::name(this) }
};
