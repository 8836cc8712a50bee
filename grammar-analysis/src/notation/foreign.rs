//! Notations that are recognised and not read.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foreign {
    Lektor,
    Racc,
    Lemon,
    Happy,
    Grmtools,
    Lrama,
    Flex,
}

impl Foreign {
    pub fn description(self) -> &'static str {
        match self {
            Foreign::Lektor => "a Lektor page",
            Foreign::Racc => "a Racc grammar",
            Foreign::Lemon => "a Lemon grammar",
            Foreign::Happy => "a Happy grammar",
            Foreign::Grmtools => "a grmtools grammar",
            Foreign::Lrama => "a Lrama grammar",
            Foreign::Flex => "a flex scanner",
        }
    }
}

pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.trim_start_matches('\u{feff}').split(['\n', '\r'])
}
