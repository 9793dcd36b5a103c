//! `gf`: the generating-function equations.

use std::io::Write;

use crate::base::control::Control;
use crate::base::error::{Result, write_failed};
use crate::series::equations::Printer;
use crate::session::prepare::Prepared;

impl Prepared {
    pub(super) fn gf(&self, control: &Control, out: &mut dyn Write) -> Result<()> {
        let printer = Printer {
            dialect: self.output.dialect(),
            variable: "z",
        };
        let system = printer.system(&self.space.equations("F", true, control)?);
        out.write_all(system.as_bytes()).map_err(write_failed)
    }
}
