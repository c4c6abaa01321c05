//! The addresses of BASIC's variables, by the names in Sinclair's manual.

/// Two records of four bytes, each of a key that is down.
pub(crate) const KSTATE: u16 = 0x5C00;
pub(crate) const LAST_K: u16 = 0x5C08;
pub(crate) const REPDEL: u16 = 0x5C09;
pub(crate) const REPPER: u16 = 0x5C0A;
pub(crate) const K_DATA: u16 = 0x5C0D;
pub(crate) const STRMS: u16 = 0x5C10;
pub(crate) const CHARS: u16 = 0x5C36;
pub(crate) const RASP: u16 = 0x5C38;
pub(crate) const ERR_NR: u16 = 0x5C3A;
pub(crate) const FLAGS: u16 = 0x5C3B;
pub(crate) const TV_FLAG: u16 = 0x5C3C;
pub(crate) const ERR_SP: u16 = 0x5C3D;
pub(crate) const MODE: u16 = 0x5C41;
pub(crate) const NEWPPC: u16 = 0x5C42;
pub(crate) const NSPPC: u16 = 0x5C44;
pub(crate) const PPC: u16 = 0x5C45;
pub(crate) const SUBPPC: u16 = 0x5C47;
pub(crate) const BORDCR: u16 = 0x5C48;
pub(crate) const VARS: u16 = 0x5C4B;
pub(crate) const DEST: u16 = 0x5C4D;
pub(crate) const CHANS: u16 = 0x5C4F;
pub(crate) const CURCHL: u16 = 0x5C51;
pub(crate) const PROG: u16 = 0x5C53;
pub(crate) const NXTLIN: u16 = 0x5C55;
pub(crate) const DATADD: u16 = 0x5C57;
pub(crate) const E_LINE: u16 = 0x5C59;
pub(crate) const K_CUR: u16 = 0x5C5B;
pub(crate) const CH_ADD: u16 = 0x5C5D;
pub(crate) const X_PTR: u16 = 0x5C5F;
pub(crate) const WORKSP: u16 = 0x5C61;
pub(crate) const STKBOT: u16 = 0x5C63;
pub(crate) const STKEND: u16 = 0x5C65;
pub(crate) const BREG: u16 = 0x5C67;
pub(crate) const MEM: u16 = 0x5C68;
pub(crate) const FLAGS2: u16 = 0x5C6A;
pub(crate) const DF_SZ: u16 = 0x5C6B;
pub(crate) const FLAGX: u16 = 0x5C71;
pub(crate) const SEED: u16 = 0x5C76;
pub(crate) const FRAMES: u16 = 0x5C78;
pub(crate) const UDG: u16 = 0x5C7B;
pub(crate) const COORDS: u16 = 0x5C7D;
pub(crate) const P_POSN: u16 = 0x5C7F;
pub(crate) const DF_CC: u16 = 0x5C84;
pub(crate) const DF_CCL: u16 = 0x5C86;
/// 33 less the column, and then 24 less the row, at which the next character is printed.
pub(crate) const S_POSN: u16 = 0x5C88;
pub(crate) const S_POSNL: u16 = 0x5C8A;
pub(crate) const SCR_CT: u16 = 0x5C8C;
/// The permanent colours, and then the bits of them that are transparent.
pub(crate) const ATTR_P: u16 = 0x5C8D;
/// The same for the present statement.
pub(crate) const ATTR_T: u16 = 0x5C8F;
pub(crate) const MASK_T: u16 = 0x5C90;
/// OVER, INVERSE, INK 9 and PAPER 9: for the statement in the even bits, and permanent in the odd.
pub(crate) const P_FLAG: u16 = 0x5C91;
pub(crate) const MEMBOT: u16 = 0x5C92;
pub(crate) const NMIADD: u16 = 0x5CB0;
pub(crate) const RAMTOP: u16 = 0x5CB2;
pub(crate) const P_RAMT: u16 = 0x5CB4;

/// The channels of the lower and the upper screen. Each starts with its routine for output.
pub(crate) const CHANNEL_K: u16 = 0x5CB6;
pub(crate) const CHANNEL_S: u16 = 0x5CBB;
/// Where a program starts, after the channels.
pub(crate) const PROGRAM: u16 = 0x5CCB;

/// Bits of FLAGS.
pub(crate) const AFTER_SPACE: u8 = 0x01;
pub(crate) const LETTER_MODE: u8 = 0x08;
pub(crate) const NEW_KEY: u8 = 0x20;
/// Bits of FLAGS2.
pub(crate) const CAPS_LOCK: u8 = 0x08;
pub(crate) const USING_K: u8 = 0x10;
