//! What a program can ask of a Spectrum's screen, keys and speaker.
//!
//! An operation takes a few numbers and gives one, which is 0 unless its line says otherwise. It
//! knows nothing of cells. On a Z80 it is a routine in `asm/devices`, and on the host a case of
//! [`Devices::perform`](crate::devices::Devices::perform).
//!
//! A pixel is named by `x`, from 0 at the left to 255, and `y`, from 0 at the bottom to 191. What
//! falls off the screen is not drawn. A `glyph` is a code of Sinclair's character set.

/// The most operands that an operation takes.
pub const MAX_OPERANDS: usize = 6;

macro_rules! devices {
    ($($(#[$doc:meta])* $device:ident: $name:literal, $operands:literal;)*) => {
        /// An operation of a device. Its number is its place in [`Device::ALL`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Device {
            $($(#[$doc])* $device,)*
        }

        impl Device {
            /// Every operation.
            pub const ALL: &'static [Device] = &[$(Device::$device),*];

            /// Its name in Core.
            pub fn name(self) -> &'static str {
                match self {
                    $(Device::$device => $name,)*
                }
            }

            /// How many operands it takes.
            pub fn operands(self) -> usize {
                match self {
                    $(Device::$device => $operands,)*
                }
            }
        }
    };
}

devices! {
    /// `control code a b` writes a control code, with as many of `a` and `b` as it takes.
    Control: "control", 3;
    /// `border colour`.
    Border: "border", 1;
    /// `graphic n a b c d` defines the user's graphic `n`. Each word is two lines, the upper first.
    Graphic: "graphic", 5;
    /// `tile row column attribute glyph` fills one place, and leaves the cursor alone.
    Tile: "tile", 4;
    /// `plot x y` draws a pixel, and puts the pen there.
    Plot: "plot", 2;
    /// `draw dx dy` moves the pen, and draws a line behind it.
    Draw: "draw", 2;
    /// `circle x y radius`.
    Circle: "circle", 3;
    /// `point x y` is 1 if the pixel is ink.
    Point: "point", 2;
    /// `sprite x y glyph` inverts the pixels of a glyph whose top left is there. It is 1 if that
    /// rubbed any out.
    Sprite: "sprite", 3;
    /// `peek address` is a byte of the font or of the screen.
    Peek: "peek", 1;
    /// `poke address byte` changes a byte of the screen.
    Poke: "poke", 2;
    /// `keys` looks at the keyboard, and is the label of the first key that is down, or 0.
    Keys: "keys", 0;
    /// `moreKeys` is that of the next key that was down at that look, or 0.
    MoreKeys: "moreKeys", 0;
    /// `waitKey` is the next character that is typed, or 256 at the end of a host's input.
    WaitKey: "waitKey", 0;
    /// `stick` is the Kempston stick, whose bits 0 to 4 are right, left, down, up and fire.
    Stick: "stick", 0;
    /// `beep quarters milliseconds` sounds a pitch in quarters of a hertz, from 112 up.
    Beep: "beep", 2;
    /// `pause n` waits until `n` more frames have started.
    Pause: "pause", 1;
    /// `random n` is a number from 0 to `n` - 1.
    Random: "random", 1;
    /// `seed n` chooses the series of random numbers.
    Seed: "seed", 1;
    /// `portIn port` is the byte at a port. One that would page a 128K is not read, and gives 255.
    PortIn: "portIn", 1;
    /// `portOut port byte` writes to a port, unless that would page a 128K.
    PortOut: "portOut", 2;
}

impl Device {
    /// The operation that Core calls `name`.
    pub fn named(name: &str) -> Option<Device> {
        Device::ALL.iter().copied().find(|device| device.name() == name)
    }
}

/// An operation with its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// The operation.
    pub device: Device,
    /// Its operands, and then zeros.
    pub operands: [u16; MAX_OPERANDS],
}

impl Call {
    /// `device`, with as many of `operands` as it takes.
    pub fn new(device: Device, operands: &[u16]) -> Call {
        let own = &operands[..device.operands().min(operands.len())];
        Call { device, operands: std::array::from_fn(|at| own.get(at).copied().unwrap_or(0)) }
    }
}

/// The call as Core writes it.
impl std::fmt::Display for Call {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.device.name())?;
        let own = &self.operands[..self.device.operands()];
        own.iter().try_for_each(|operand| write!(out, " {}", operand.cast_signed()))
    }
}
