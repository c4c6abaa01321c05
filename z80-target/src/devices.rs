//! Which devices a target has, and what the assembly is told of those that a program uses.

use std::fmt::{self, Write};

use zxski_core::{
    Error, ErrorKind, Result,
    spec::{Device, MAX_OPERANDS},
};

use crate::format::Target;

/// Fails if `target` lacks one of `devices`.
pub(crate) fn check(devices: &[Device], target: Target) -> Result<()> {
    let reason = |device| match (target, device) {
        (Target::Cpm, _) => Some("CP/M has only a console"),
        (Target::Spectrum16, Device::Beep | Device::Pause) => {
            Some("a 16K shares all of its memory with the picture, and so cannot keep time")
        }
        _ => None,
    };
    let Some((device, reason)) = devices.iter().find_map(|&it| Some((it, reason(it)?))) else {
        return Ok(());
    };
    let (name, target) = (device.name(), target.name());
    let message = format!("the program uses the device `{name}`, which target {target} lacks");
    Err(Error::new(ErrorKind::Limit, message).with_help(format!("{reason}; choose 48k")))
}

/// The part of `config.inc` that numbers the operations, and says which are used.
pub(crate) fn constants(out: &mut String, devices: &[Device]) -> fmt::Result {
    writeln!(out, "MAX_OPERANDS equ {MAX_OPERANDS}\nDEVICE_COUNT equ {}", Device::ALL.len())?;
    writeln!(out, "HAS_DEVICES equ {}", u8::from(!devices.is_empty()))?;
    Device::ALL.iter().enumerate().try_for_each(|(number, device)| {
        let is_used = u8::from(devices.contains(device));
        writeln!(out, "DEVICE_{device:?} equ {number}\nUSE_DEVICE_{device:?} equ {is_used}")
    })
}

/// `devices.inc`: the routine of each operation, by its number.
pub(crate) fn routines(out: &mut String, devices: &[Device]) -> fmt::Result {
    writeln!(out, "device_routines:")?;
    Device::ALL.iter().try_for_each(|device| match devices.contains(device) {
        true => writeln!(out, "        dw device_{device:?}"),
        false => writeln!(out, "        dw no_result"),
    })
}
