//! `moments`: a mean and a variance for each size.

use std::io::Write;

use crate::base::control::Control;
use crate::base::error::{Error, Result, write_failed};
use crate::language::expand::Spread;
use crate::output::table::TableFormat;
use crate::series::Moments;
use crate::session::formats::Output;
use crate::session::prepare::Prepared;

impl Prepared {
    pub(super) fn moments(&self, control: &Control, out: &mut dyn Write) -> Result<()> {
        let all = self.space.moments(self.by[0], self.range(), control)?;
        if all.is_empty() && self.spread() == Spread::One {
            return Err(Error::input(format!(
                "there is no object of size {}, so no mean",
                self.range().start()
            ))
            .help("count a range of sizes to see which have objects"));
        }
        let line = |Moments {
                        size,
                        mean,
                        variance,
                    }: &Moments| match self.output {
            Output::Table(TableFormat::Json) => {
                format!(r#"{{"size":{size},"mean":"{mean}","variance":"{variance}"}}"#)
            }
            Output::Table(_) => format!("{size},{mean},{variance}\n"),
            _ => format!("{size} {mean} {variance}\n"),
        };
        let lines = control.map(&all, all.len() > 100, |moments| {
            control.check().map(|()| line(moments))
        })?;
        let text = match self.output {
            Output::Table(TableFormat::Json) => format!("[{}]\n", lines.join(",")),
            Output::Table(_) => format!("size,mean,variance\n{}", lines.concat()),
            _ => lines.concat(),
        };
        out.write_all(text.as_bytes()).map_err(write_failed)
    }
}
