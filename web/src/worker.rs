//! The requests that either module answers: those on terms. The rest go to [`crate::full`].

use serde::Deserialize;
use zxski_driver::{
    Draft, Format, Result,
    stepper::{Stepper, Strategy},
};

use crate::{
    catalogue::catalogue,
    reply::{json, parse, started},
    text::{EditorText, read_file},
};

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Request {
    Catalogue {},
    ReadFile { name: String },
    Check(EditorText),
    Open { source: EditorText, strategy: Option<Strategy> },
    Seek { step: u64, budget: u64 },
    Choose { part: usize },
    View { format: Option<Format> },
}

/// The work that is under way between two requests.
#[derive(Default)]
pub struct Worker {
    stepper: Option<Stepper>,
    #[cfg(feature = "full")]
    jobs: crate::full::Jobs,
}

impl Worker {
    /// The reply to a request, and the bytes that go with it. The reply is `{"Ok": …}` or
    /// `{"Err": …}`, or `null` if it takes the full module to answer.
    pub fn answer(&mut self, request: &[u8], bytes: Vec<u8>) -> [Vec<u8>; 2] {
        #[allow(unused_mut)]
        let mut out = Vec::new();
        let reply = parse(request).map_or(Ok(None), |request| self.serve(request, &bytes));
        #[cfg(feature = "full")]
        let reply = reply
            .transpose()
            .or_else(|| {
                let stepper = &mut self.stepper;
                Some(
                    parse(request)
                        .and_then(|request| self.jobs.serve(request, stepper, &bytes, &mut out)),
                )
            })
            .transpose();
        match reply {
            Ok(Some(reply)) => [[b"{\"Ok\":", &reply[..], b"}"].concat(), out],
            Ok(None) => [json(()), out],
            Err(error) => [json(Err::<(), _>(error)), out],
        }
    }

    fn serve(&mut self, request: Request, bytes: &[u8]) -> Result<Option<Vec<u8>>> {
        let stepper = &mut self.stepper;
        Ok(match request {
            Request::Catalogue {} => Some(json(catalogue())),
            Request::ReadFile { name } => Some(json(read_file(&name, bytes)?)),
            Request::Check(text) => text.check(Draft::check_terms)?.map(json),
            Request::Open { source, strategy } => {
                *stepper = Stepper::rewriting(&source.draft()?, strategy)?;
                stepper.as_ref().map(|_| json(()))
            }
            Request::Seek { step, budget } => Some(json(started(stepper)?.seek(step, budget)?)),
            Request::Choose { part } => Some(started(stepper)?.choose(part).map(json)?),
            Request::View { format } => Some(json(started(stepper)?.frame(format))),
        })
    }
}
