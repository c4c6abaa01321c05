//! Compiles a program, writes its tape, runs it on a 48K, and holds that Z80 to `native16`.

use std::io::Write;

use zxski_driver::{
    Budget, BuildRequest, On, Piece, Run, Settings, Source, Status, Target, build,
    diff::{DiffRequest, diff},
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let source = Source::new("squares.fun", "main = unlines (map (\\n -> show (n * n)) [1, 2, 3])");

    let tape = build(BuildRequest::new(source.clone(), "squares.tap"))?;
    std::fs::write(&tape.output, &tape.contents)?;
    println!("wrote {}, which leaves {} cells free", tape.output, tape.free_cells);

    let mut settings = Settings::default();
    settings.on = Some(On::Z80(Target::Spectrum48));
    let (mut run, mut status) = (Run::new(source.clone(), &settings), Status::Running);
    while status == Status::Running {
        status = run.advance(Budget::Frames(1));
        for piece in run.take_text() {
            if let Piece::Output(bytes) = piece {
                std::io::stdout().write_all(&bytes)?;
            }
        }
    }
    run.finish().error.map_or(Ok(()), Err)?;

    let report = diff(DiffRequest::program(source), b"");
    report.error.map_or(Ok(()), Err)?;
    match report.difference {
        Some(difference) => return Err(difference.to_string().into()),
        None => println!("the Z80 and native16 agree, cell for cell"),
    }
    Ok(())
}
