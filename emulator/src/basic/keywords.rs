//! BASIC's keywords, which are stored as one byte each.

/// From [`FIRST`] up.
const KEYWORDS: &str = "RND,INKEY$,PI,FN,POINT,SCREEN$,ATTR,AT,TAB,VAL$,CODE,VAL,LEN,SIN,COS,TAN,\
    ASN,ACS,ATN,LN,EXP,INT,SQR,SGN,ABS,PEEK,IN,USR,STR$,CHR$,NOT,BIN,OR,AND,<=,>=,<>,LINE,THEN,TO,\
    STEP,DEF FN,CAT,FORMAT,MOVE,ERASE,OPEN #,CLOSE #,MERGE,VERIFY,BEEP,CIRCLE,INK,PAPER,FLASH,\
    BRIGHT,INVERSE,OVER,OUT,LPRINT,LLIST,STOP,READ,DATA,RESTORE,NEW,BORDER,CONTINUE,DIM,REM,FOR,\
    GO TO,GO SUB,INPUT,LOAD,LIST,LET,PAUSE,NEXT,POKE,PRINT,PLOT,RUN,SAVE,RANDOMIZE,IF,CLS,DRAW,\
    CLEAR,RETURN,COPY";

pub(super) const FIRST: u8 = 0xA5;
pub(super) const PI: u8 = 0xA7;
pub(super) const SCREEN: u8 = 0xAA;
pub(super) const AT: u8 = 0xAC;
pub(super) const TAB: u8 = 0xAD;
pub(super) const CODE: u8 = 0xAF;
pub(super) const VAL: u8 = 0xB0;
pub(super) const INT: u8 = 0xBA;
pub(super) const SGN: u8 = 0xBC;
pub(super) const PEEK: u8 = 0xBE;
pub(super) const USR: u8 = 0xC0;
pub(super) const CHR: u8 = 0xC2;
pub(super) const NOT: u8 = 0xC3;
pub(super) const BIN: u8 = 0xC4;
pub(super) const OR: u8 = 0xC5;
/// The first and the last of INK, PAPER, FLASH, BRIGHT, INVERSE and OVER.
pub(super) const INK: u8 = 0xD9;
pub(super) const OVER: u8 = 0xDE;
pub(super) const STOP: u8 = 0xE2;
pub(super) const BORDER: u8 = 0xE7;
pub(super) const REM: u8 = 0xEA;
pub(super) const GO_TO: u8 = 0xEC;
pub(crate) const LOAD: u8 = 0xEF;
pub(super) const LET: u8 = 0xF1;
pub(super) const PAUSE: u8 = 0xF2;
pub(super) const POKE: u8 = 0xF4;
pub(super) const PRINT: u8 = 0xF5;
pub(super) const RUN: u8 = 0xF7;
pub(super) const RANDOMIZE: u8 = 0xF9;
pub(super) const CLS: u8 = 0xFB;
pub(super) const CLEAR: u8 = 0xFD;

pub(super) fn spelling(code: u8) -> Option<&'static str> {
    KEYWORDS.split(',').nth(code.checked_sub(FIRST)?.into())
}
