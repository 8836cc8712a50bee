//! The parsing loop, and trial runs that leave the stack alone.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action<State, Production> {
    Shift(State),
    Reduce(Production),
    /// Look at one more token, in this node of a decision tree.
    Peek(usize),
    Accept,
    Error,
}

pub(super) type ActionOf<T> = Action<<T as Tables>::State, <T as Tables>::Production>;
/// A state, and the token in front of it.
pub(super) type CellOf<T> = (<T as Tables>::State, <T as Tables>::Token);

/// How far error recovery looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Depths {
    /// How many tokens after the bad one a repair must let the parser read.
    pub local_reads: usize,
    /// How many tokens it must read after a statement that was skipped.
    pub skip_reads: usize,
    /// How many of the statements that are open a skip may drop.
    pub skip_depth: usize,
}

impl Default for Depths {
    fn default() -> Depths {
        Depths { local_reads: 2, skip_reads: 1, skip_depth: 256 }
    }
}

pub(crate) trait Tables {
    type State: Copy + PartialEq;
    type Token: Copy + PartialEq;
    type Production: Copy + PartialEq;
    const END: Self::Token;
    const ERROR: Self::Token;

    fn start(&self) -> Self::State;
    fn action(&self, state: Self::State, token: Self::Token) -> ActionOf<Self>;
    fn length(&self, production: Self::Production) -> usize;
    fn goto(&self, state: Self::State, production: Self::Production) -> Self::State;
    /// `at` is the state and token whose decision tree holds `node`.
    fn peek(&self, at: (Self::State, Self::Token), node: usize, token: Self::Token) -> Option<ActionOf<Self>>;
    /// The actions that `node` chooses among.
    fn contenders(&self, at: (Self::State, Self::Token), node: usize) -> Vec<ActionOf<Self>>;
    /// No decision depends on more tokens than this, the next one included.
    fn lookahead(&self) -> usize;
    fn fallback(&self, token: Self::Token) -> Option<Self::Token>;
    /// What a keyword is read as where its fallback cannot be read either.
    fn wildcard(&self) -> Option<Self::Token> {
        None
    }
    /// Those that input can hold, and the end.
    fn tokens(&self) -> &[Self::Token];
    fn statement_ends(&self) -> &[Self::Token];
    fn depths(&self) -> Depths;
    /// After so many steps that neither read a token nor lower the stack, the parser watches for a loop.
    /// It must be more than the number of states.
    fn patience(&self) -> usize;
    /// False only if no input can make the parser loop.
    fn may_loop(&self) -> bool {
        true
    }
    /// Asked at each step under that watch.
    fn may_go_on(&self) -> bool {
        true
    }
}

/// Is told of each token and each reduction, bottom-up, and makes a value of each.
pub trait Visitor<Token, Production> {
    /// What a token or a rule stands for.
    type Value;

    /// `index` is the token's place in the input.
    fn shift(&mut self, token: Token, index: usize) -> Self::Value;

    /// `children` has one value for each symbol of the production.
    fn reduce(&mut self, production: Production, children: std::vec::Drain<'_, Self::Value>) -> Self::Value;
}

/// The tokens from some point on: a few that a repair supplies, then the input's, then the end for ever.
pub(crate) struct Ahead<'a, T: Tables>(pub(crate) &'a [T::Token], pub(crate) &'a [T::Token]);

impl<'a, T: Tables> Ahead<'a, T> {
    pub(crate) fn get(&self, index: usize) -> T::Token {
        self.0.get(index).or_else(|| self.1.get(index - self.0.len())).copied().unwrap_or(T::END)
    }

    pub(crate) fn after(&self, count: usize) -> Ahead<'a, T> {
        Ahead(
            self.0.get(count..).unwrap_or_default(),
            self.1.get(count.saturating_sub(self.0.len())..).unwrap_or_default(),
        )
    }
}

/// Where `next` leads from a node of a decision tree.
pub(super) fn descend<T: Tables>(tables: &T, at: CellOf<T>, node: usize, next: T::Token) -> ActionOf<T> {
    let known = tables.peek(at, node, next).or_else(|| tables.peek(at, node, tables.fallback(next)?));
    // With no branch the input is wrong, and any action runs into an error.
    known.unwrap_or_else(|| tables.contenders(at, node)[0])
}

/// Follows a decision tree by the tokens after the first of `ahead`. Never gives [`Action::Peek`].
#[inline(always)]
pub(super) fn decide<T: Tables>(
    tables: &T,
    at: CellOf<T>,
    mut action: ActionOf<T>,
    ahead: &Ahead<'_, T>,
) -> ActionOf<T> {
    let mut depth = 0;
    while let Action::Peek(node) = action {
        depth += 1;
        action = descend(tables, at, node, ahead.get(depth));
    }
    action
}

/// Notices where resolved conflicts send the parser round in circles, and never mistakes a long way for one.
///
/// In front of one token, the next step depends on the top state alone. So the parser loops if that state comes back
/// at the same depth with nothing under it popped meanwhile, or if more states than there are pile up. The
/// first is found by Brent's method: the stack is compared with a mark, which moves on at doubling intervals.
struct LoopGuard<State> {
    steps: usize,
    /// The least depth since the watch began.
    floor: usize,
    mark: Option<(usize, State)>,
}

impl<State: Copy + PartialEq> LoopGuard<State> {
    const NEW: LoopGuard<State> = LoopGuard { steps: 0, floor: usize::MAX, mark: None };

    /// To be called once for each step. Says why the parser must stop, if it must.
    #[inline(always)]
    fn halt<T: Tables>(&mut self, tables: &T, depth: usize, top: State) -> Option<Progress> {
        self.steps += 1;
        if !tables.may_loop() || self.steps < tables.patience() { None } else { self.watch(tables, depth, top) }
    }

    #[cold]
    fn watch<T: Tables>(&mut self, tables: &T, depth: usize, top: State) -> Option<Progress> {
        let watched = self.steps - tables.patience();
        if watched == 0 || depth < self.floor {
            (self.steps, self.floor, self.mark) = (tables.patience(), depth, Some((depth, top)));
            return None;
        }
        if self.mark == Some((depth, top)) || depth - self.floor > tables.patience() {
            return Some(Progress::Loops);
        }
        if watched.is_power_of_two() || self.mark.is_some_and(|(marked, _)| depth < marked) {
            self.mark = Some((depth, top));
        }
        (!tables.may_go_on()).then_some(Progress::GivesUp)
    }
}

/// Parses without recovery. On failure, gives the index of the token that was not read, and why.
#[inline]
pub(crate) fn run<T: Tables, V: Visitor<T::Token, T::Production>>(
    tables: &T,
    tokens: &[T::Token],
    visitor: &mut V,
) -> Result<V::Value, (usize, Progress)> {
    Stacks::new(tables).read(tables, tokens, usize::MAX, visitor)
}

/// A parse that can pause, so that the tokens need not all be in memory at once.
pub(crate) struct Stacks<State, Value> {
    /// One more than there are values. Those beyond are left over, so that a reduction need not shorten two lists.
    states: Vec<State>,
    values: Vec<Value>,
}

impl<State: Copy + PartialEq, Value> Stacks<State, Value> {
    pub(crate) fn new<T: Tables<State = State>>(tables: &T) -> Stacks<State, Value> {
        let mut states = Vec::with_capacity(64);
        states.push(tables.start());
        Stacks { states, values: Vec::with_capacity(64) }
    }

    /// Pauses with [`Progress::Read`] in front of the token at `pause`. Those from there on are only looked at.
    #[inline(always)]
    pub(crate) fn read<T: Tables<State = State>, V: Visitor<T::Token, T::Production, Value = Value>>(
        &mut self,
        tables: &T,
        tokens: &[T::Token],
        pause: usize,
        visitor: &mut V,
    ) -> Result<Value, (usize, Progress)> {
        let Stacks { states, values } = self;
        let (mut state, mut index, mut guard) = (states[values.len()], 0, LoopGuard::NEW);
        while index != pause {
            let ahead = Ahead(&[], &tokens[index..]);
            let mut token = ahead.get(0);
            if tables.fallback(token).is_some() {
                token = Trial::on(&states[..=values.len()]).read_next(tables, &ahead).0;
            }
            loop {
                match decide(tables, (state, token), tables.action(state, token), &ahead) {
                    Action::Shift(next) => {
                        state = next;
                        break;
                    }
                    Action::Reduce(production) => {
                        let kept = values.len() - tables.length(production);
                        let value = visitor.reduce(production, values.drain(kept..));
                        values.push(value);
                        state = tables.goto(states[kept], production);
                        put(states, kept + 1, state);
                        if let Some(halt) = guard.halt(tables, kept + 2, state) {
                            return Err((index, halt));
                        }
                    }
                    Action::Accept => return values.pop().ok_or((index, Progress::Stuck)),
                    _ => return Err((index, Progress::Stuck)),
                }
            }
            values.push(visitor.shift(token, index));
            put(states, values.len(), state);
            if index < tokens.len() {
                (index, guard.steps) = (index + 1, 0);
            } else if let Some(halt) = guard.halt(tables, values.len() + 1, state) {
                return Err((index, halt));
            }
        }
        Err((index, Progress::Read))
    }
}

/// `place` is at most one past the end.
#[inline(always)]
fn put<State>(states: &mut Vec<State>, place: usize, state: State) {
    #[cold]
    #[inline(never)]
    fn grow<State>(states: &mut Vec<State>, state: State) {
        states.push(state);
    }
    match states.get_mut(place) {
        Some(slot) => *slot = state,
        None => grow(states, state),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Read,
    Accepted,
    Stuck,
    Loops,
    /// The tables allow no more steps.
    GivesUp,
}

/// What a stack would become: the part of it that is kept, and what lies on top.
pub(crate) struct Trial<'a, T: Tables> {
    pub(crate) kept: &'a [T::State],
    pub(crate) added: Vec<T::State>,
}

impl<'a, T: Tables> Trial<'a, T> {
    pub(crate) fn on(stack: &'a [T::State]) -> Trial<'a, T> {
        Trial { kept: stack, added: Vec::new() }
    }

    pub(super) fn copy(&self) -> Trial<'a, T> {
        Trial { kept: self.kept, added: self.added.clone() }
    }

    /// The lowest `depth` states.
    pub(super) fn cut(&self, depth: usize) -> Trial<'a, T> {
        let kept = &self.kept[..depth.min(self.kept.len())];
        Trial { kept, added: self.added[..depth - kept.len()].to_vec() }
    }

    fn top(&self) -> T::State {
        *self.added.last().unwrap_or_else(|| &self.kept[self.kept.len() - 1])
    }

    pub(crate) fn depth(&self) -> usize {
        self.kept.len() + self.added.len()
    }

    fn reduce(&mut self, tables: &T, production: T::Production) {
        let length = tables.length(production);
        self.kept = &self.kept[..self.kept.len() - length.saturating_sub(self.added.len())];
        self.added.truncate(self.added.len().saturating_sub(length));
        self.added.push(tables.goto(self.top(), production));
    }

    /// Reads the first of `ahead`, as the parser does. Gives what that was read as.
    pub(super) fn read_next(&mut self, tables: &T, ahead: &Ahead<'_, T>) -> (T::Token, Progress) {
        self.read(tables, ahead.get(0), |at, node| decide(tables, at, Action::Peek(node), ahead), |_, _| {})
    }

    /// Reads `token`, or its fallback where it cannot be read as itself, and gives the one that it tried last.
    ///
    /// `choose` takes an action at the root of each decision tree. `tell` hears, with the token being tried, of each
    /// reduction, and with `None` of each shift.
    pub(super) fn read(
        &mut self,
        tables: &T,
        token: T::Token,
        mut choose: impl FnMut(CellOf<T>, usize) -> ActionOf<T>,
        mut tell: impl FnMut(T::Token, Option<T::Production>),
    ) -> (T::Token, Progress) {
        let retry = tables.fallback(token).map(|fallback| (fallback, self.copy()));
        match (self.read_as(tables, token, &mut choose, &mut tell), retry) {
            (Progress::Stuck, Some((fallback, before))) => {
                let last_resort = tables.wildcard().map(|wildcard| (wildcard, before.copy()));
                *self = before;
                match (self.read_as(tables, fallback, &mut choose, &mut tell), last_resort) {
                    (Progress::Stuck, Some((wildcard, before))) => {
                        *self = before;
                        (wildcard, self.read_as(tables, wildcard, &mut choose, &mut tell))
                    }
                    (progress, _) => (fallback, progress),
                }
            }
            (progress, _) => (token, progress),
        }
    }

    fn read_as(
        &mut self,
        tables: &T,
        token: T::Token,
        choose: &mut impl FnMut(CellOf<T>, usize) -> ActionOf<T>,
        tell: &mut impl FnMut(T::Token, Option<T::Production>),
    ) -> Progress {
        let mut guard = LoopGuard::NEW;
        loop {
            if let Some(halt) = guard.halt(tables, self.depth(), self.top()) {
                return halt;
            }
            let action = match tables.action(self.top(), token) {
                Action::Peek(node) => choose((self.top(), token), node),
                action => action,
            };
            match action {
                Action::Shift(state) => {
                    self.added.push(state);
                    tell(token, None);
                    // Rules may read the end of the input, and it is still there afterwards.
                    if token != T::END {
                        return Progress::Read;
                    }
                }
                Action::Reduce(production) => {
                    self.reduce(tables, production);
                    tell(token, Some(production));
                }
                Action::Accept => return Progress::Accepted,
                _ => return Progress::Stuck,
            }
        }
    }
}
