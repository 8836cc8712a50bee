//! Notations that are recognised and not read.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foreign {
    Lektor,
    LilyPond,
    Jison,
    Menhir,
    Eco,
    Flex,
}

impl Foreign {
    pub fn description(self) -> &'static str {
        match self {
            Foreign::Lektor => "a Lektor page",
            Foreign::LilyPond => "a LilyPond score",
            Foreign::Jison => "a Jison grammar",
            Foreign::Menhir => "a Menhir or ocamlyacc grammar",
            Foreign::Eco => "an Eco grammar",
            Foreign::Flex => "a flex scanner",
        }
    }
}
