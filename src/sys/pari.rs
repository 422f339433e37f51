//! PARI's C library, behind one thread that owns it.
//!
//! Requests are GP expressions, written by this crate from integers alone: no text of a user reaches
//! PARI. Answers come back as nested lists of rational numbers, or stay in PARI as an [`Object`].
//!
//! PARI's tables belong to the whole process, and starting it replaces them. So if other code starts PARI, before this
//! module or after it, PARI is left to that code and every request fails.
//!
//! A child of `fork` lacks the thread. It starts another, and PARI anew. The objects that it inherits are plain trees
//! on the heap, but the records of their memory went with the old thread. So it works on copies, and never frees them.

use std::collections::BTreeMap;
use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::ptr::{null, null_mut};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::{Duration, Instant};

use super::fork::PerProcess;
use super::int::Int;
use super::process::{has_room, is_cancelled, memory_limit};
use super::rational::Rational;
use crate::context::Context;
use crate::error::{Result, bail, ensure, error};

/// The bytes with which PARI's stack starts. It grows on demand within the addresses that are reserved for it.
const STACK: usize = 4 << 20;

/// The most bytes that are ever reserved for PARI's stack.
const STACK_LIMIT: usize = 1 << 30;

/// The bytes that are reserved for PARI's stack between requests if the process has a limit on its memory, since
/// reserved addresses count against that.
const SMALL_RESERVE: usize = 8 << 20;

/// The bytes of the call stack of PARI's thread, as many as `gp` usually has. PARI's recursion may use three quarters.
const CALL_STACK: usize = 8 << 20;

/// A bound on the bytes of the tables that PARI allocates at its start.
const TABLES: usize = 4 << 20;

/// How long a thread polls for a request or an answer before it goes to sleep.
const POLLING_TIME: Duration = Duration::from_micros(300);

/// How often a thread that waits for an answer looks whether it is cancelled.
const CANCELLATION_INTERVAL: Duration = Duration::from_millis(50);

/// The status that `g2cm_pari_apply` returns on success. Any status without a name here is a failure with a message.
const DONE: c_int = 0;
/// The status of a request that has filled PARI's stack.
const STACK_IS_FULL: c_int = 2;
/// The status of a request for which the system had no more memory.
const HEAP_IS_FULL: c_int = 3;

unsafe extern "C" {
    safe fn g2cm_pari_is_foreign() -> c_int;
    safe fn g2cm_pari_set_interrupted(value: c_int);
    fn g2cm_pari_start(stack: usize, call_stack: usize);
    fn g2cm_pari_reserve(stack: usize, reserve: usize);
    fn g2cm_pari_apply(
        source: *const c_char,
        argument: *mut c_void,
        kept: *mut *mut c_void,
        text: *mut *mut c_char,
    ) -> c_int;
    fn g2cm_pari_release(kept: *mut c_void);
    fn g2cm_pari_free(text: *mut c_char);
}

/// The form in which the value of a request is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// The value is printed, and PARI forgets it.
    Text,
    /// The value stays on PARI's heap, and its address is returned.
    Object,
}

/// The right to call PARI. There is one, on PARI's thread.
struct Owner {
    /// The bytes that are reserved for PARI's stack between requests.
    usual_reserve: usize,
    is_started: bool,
    /// Maps the address of each [`Object`] to that of its clone in this process. They differ after a `fork`.
    clones: BTreeMap<usize, usize>,
}

impl Owner {
    /// Starts PARI if that is still to do, and checks that no other code has.
    fn claim(&mut self) -> Result<()> {
        ensure!(
            g2cm_pari_is_foreign() == 0,
            Internal,
            "other code in this process has started PARI, which g2cm cannot share; run g2cm in a process of its own"
        );
        if !self.is_started {
            // PARI cannot yet report an error while it starts.
            ensure!(has_room(TABLES + SMALL_RESERVE), Internal, "cannot start PARI: memory ran out");
            // SAFETY: nobody has started PARI, or only a thread that did not survive a fork.
            unsafe { g2cm_pari_start(STACK, CALL_STACK / 4 * 3) };
            self.is_started = true;
            self.reserve(self.usual_reserve);
        }
        Ok(())
    }

    /// Reserves so many bytes of addresses for PARI's stack.
    fn reserve(&self, bytes: usize) {
        // SAFETY: PARI is started, and between requests its stack is empty: objects are clones on the heap.
        unsafe { g2cm_pari_reserve(STACK, bytes) }
    }

    /// Applies the GP function `source` to the `object` at this address, or to none if that is 0. Returns the address
    /// and the text of the value, of which only the one that `form` asks for is set. Fails if the request is withdrawn.
    fn apply(
        &mut self,
        source: &CStr,
        object: usize,
        form: Form,
        state: &Mutex<RequestState>,
    ) -> Result<(usize, String)> {
        self.claim()?;
        let argument = if object == 0 { 0 } else { self.clone_of(object)? };
        lock(state).begin()?;
        let outcome = self.call(Some(source), argument, form);
        let still_wanted = lock(state).end();
        let (kept, text) = match outcome {
            Ok(answer) => answer,
            Err(error) => return still_wanted.and(Err(error)),
        };
        if form == Form::Object {
            self.clones.insert(kept, kept);
        }
        still_wanted.inspect_err(|_| self.release(kept))?;
        Ok((kept, text))
    }

    /// Returns the address of this process's clone of `object`, and makes the clone if the object is inherited.
    fn clone_of(&mut self, object: usize) -> Result<usize> {
        if let Some(&clone) = self.clones.get(&object) {
            return Ok(clone);
        }
        let (clone, _) = self.call(None, object, Form::Object)?;
        self.clones.insert(object, clone);
        Ok(clone)
    }

    /// Frees this process's clone of `object`, if it has one.
    fn release(&mut self, object: usize) {
        if let Some(clone) = self.clones.remove(&object) {
            // SAFETY: the clone is this thread's, and is released once.
            unsafe { g2cm_pari_release(clone as *mut c_void) }
        }
    }

    /// Applies the GP function `source` to `argument`, or without a function takes the argument itself. Returns the
    /// address and the text of the value, of which only the one that `form` asks for is set.
    ///
    /// A request that fills the stack is repeated on a larger one, as far as the memory goes.
    fn call(&self, source: Option<&CStr>, argument: usize, form: Form) -> Result<(usize, String)> {
        let source = source.map_or(null(), CStr::as_ptr);
        let mut kept = null_mut();
        let mut text = null_mut();
        let target = if form == Form::Object { &raw mut kept } else { null_mut() };
        let mut reserve = self.usual_reserve;
        let status = loop {
            // SAFETY: `argument` is null or an object that the caller keeps alive.
            let status = unsafe { g2cm_pari_apply(source, argument as *mut c_void, target, &mut text) };
            if status != STACK_IS_FULL || reserve >= STACK_LIMIT || !has_room(2 * reserve) {
                break status;
            }
            reserve *= 2;
            self.reserve(reserve);
        };
        if reserve > self.usual_reserve {
            self.reserve(self.usual_reserve);
        }

        let mut copy = String::new();
        if !text.is_null() {
            // SAFETY: the string is PARI's, and is freed once.
            unsafe {
                copy = CStr::from_ptr(text).to_string_lossy().into_owned();
                g2cm_pari_free(text);
            }
        }
        match status {
            DONE => Ok((kept as usize, copy)),
            STACK_IS_FULL => bail!(Internal, "PARI failed: memory ran out, with a stack of {} MB", reserve >> 20),
            HEAP_IS_FULL => bail!(Internal, "PARI failed: memory ran out"),
            _ => bail!(Internal, "PARI failed: {}", copy.trim()),
        }
    }
}

/// Returns the next message of `channel`, or `None` if none comes within [`POLLING_TIME`].
///
/// Requests come in bursts and most take microseconds, which is less than it costs to wake a thread. So each side polls
/// for a short while before it sleeps.
fn receive_soon<T>(channel: &mpsc::Receiver<T>) -> Option<T> {
    let start = Instant::now();
    while start.elapsed() < POLLING_TIME {
        match channel.try_recv() {
            Err(mpsc::TryRecvError::Empty) => std::thread::yield_now(),
            outcome => return outcome.ok(),
        }
    }
    None
}

/// Whether a request is running, and whether it is still wanted. The lock makes an interruption hit no other request.
#[derive(Default)]
struct RequestState {
    is_running: bool,
    is_withdrawn: bool,
}

/// Locks a mutex, even if a thread has panicked while it held it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl RequestState {
    /// Marks the request as no longer wanted, and interrupts PARI if it is running.
    fn withdraw(&mut self) {
        self.is_withdrawn = true;
        if self.is_running {
            g2cm_pari_set_interrupted(1);
        }
    }

    /// Marks the request as running, or fails if it has been withdrawn.
    fn begin(&mut self) -> Result<()> {
        ensure!(!self.is_withdrawn, Cancelled, "cancelled");
        self.is_running = true;
        Ok(())
    }

    /// Marks the request as finished. If it was withdrawn meanwhile, this clears PARI's interruption and fails.
    fn end(&mut self) -> Result<()> {
        self.is_running = false;
        if self.is_withdrawn {
            g2cm_pari_set_interrupted(0);
            bail!(Cancelled, "cancelled");
        }
        Ok(())
    }
}

/// Work that is to be done on PARI's thread.
type Request = Box<dyn FnOnce(&mut Owner) + Send>;

/// Starts PARI's thread, and returns the queue of its requests.
fn start_thread() -> Result<mpsc::Sender<Request>> {
    ensure!(has_room(CALL_STACK + TABLES), Internal, "cannot start PARI's thread: memory ran out");
    let usual_reserve = if memory_limit().is_some() { SMALL_RESERVE } else { STACK_LIMIT };
    let mut owner = Owner { usual_reserve, is_started: false, clones: BTreeMap::new() };
    let (sender, requests) = mpsc::channel::<Request>();
    let next = move || receive_soon(&requests).or_else(|| requests.recv().ok());
    let serve = move || std::iter::from_fn(next).for_each(|request| request(&mut owner));
    let thread = std::thread::Builder::new().name("pari".into()).stack_size(CALL_STACK).spawn(serve);
    thread.map(|_| sender).map_err(|cause| error!(Internal, "cannot start PARI's thread: {cause}"))
}

/// Queues a request. If PARI's thread cannot be started, the next request tries again.
fn submit(request: impl FnOnce(&mut Owner) + Send + 'static) -> Result<()> {
    static QUEUE: PerProcess<Mutex<Option<mpsc::Sender<Request>>>> = PerProcess::new();
    let mut queue = lock(QUEUE.get_or_init(Mutex::default));
    let sender = match &mut *queue {
        Some(sender) => sender,
        none => none.insert(start_thread()?),
    };
    sender.send(Box::new(request)).map_err(|_| error!(Internal, "PARI's thread is not running"))
}

/// Evaluates `expression` with `K` bound to the object at the address `argument`. Returns the address and the text of
/// the value, of which only the one that `form` asks for is set.
fn apply(expression: &str, argument: usize, form: Form, context: &Context) -> Result<(usize, String)> {
    let source = CString::new(format!("K->{expression}")).map_err(|_| error!(Internal, "NUL in a request to PARI"))?;
    ensure!(!is_cancelled(), Cancelled, "cancelled");
    let (reply, answer) = mpsc::channel();
    let state = Arc::new(Mutex::new(RequestState::default()));
    let copy = state.clone();
    submit(move |owner| drop(reply.send(owner.apply(&source, argument, form, &copy))))?;
    if let Some(outcome) = receive_soon(&answer) {
        return outcome;
    }
    loop {
        match answer.recv_timeout(CANCELLATION_INTERVAL) {
            Ok(outcome) => return outcome,
            Err(mpsc::RecvTimeoutError::Disconnected) => bail!(Internal, "PARI's thread is not running"),
            Err(mpsc::RecvTimeoutError::Timeout) if is_cancelled() || context.heartbeat().is_err() => {
                lock(&state).withdraw()
            }
            Err(mpsc::RecvTimeoutError::Timeout) => {}
        }
    }
}

/// Evaluates an expression whose value is a rational number or a nested vector of them.
pub(crate) fn evaluate(expression: &str) -> Result<Value> {
    evaluate_long(expression, &Context::new())
}

/// Evaluates an expression that may take long, and stops PARI if the context cancels it.
pub(crate) fn evaluate_long(expression: &str, context: &Context) -> Result<Value> {
    let (_, text) = apply(expression, 0, Form::Text, context)?;
    Value::parse(&text)
}

/// A value that stays inside PARI, such as a number field.
#[derive(Debug)]
pub(crate) struct Object(usize);

impl Object {
    /// Evaluates an expression, and keeps its value inside PARI.
    pub(crate) fn new(expression: &str) -> Result<Self> {
        let (address, _) = apply(expression, 0, Form::Object, &Context::new())?;
        Ok(Self(address))
    }

    /// Evaluates an expression in which `K` stands for this object, and keeps its value inside PARI.
    pub(crate) fn derive(&self, expression: &str) -> Result<Self> {
        let (address, _) = apply(expression, self.0, Form::Object, &Context::new())?;
        Ok(Self(address))
    }

    /// Evaluates an expression in which `K` stands for this object, and whose value is a rational number or a nested
    /// vector of them.
    pub(crate) fn evaluate(&self, expression: &str) -> Result<Value> {
        let (_, text) = apply(expression, self.0, Form::Text, &Context::new())?;
        Value::parse(&text)
    }
}

impl Drop for Object {
    fn drop(&mut self) {
        let address = self.0;
        let _ = submit(move |owner| owner.release(address));
    }
}

/// An answer of PARI: a rational number, or a vector of answers.
#[derive(Debug)]
pub(crate) enum Value {
    Number(Rational),
    List(Vec<Value>),
}

impl Value {
    /// Reads a number or a nested vector as PARI prints it. A column vector is read like a row.
    fn parse(text: &str) -> Result<Self> {
        let unreadable = || error!(Internal, "unexpected answer from PARI: {text:.80}");
        let mut open = vec![Vec::new()];
        for piece in text.split_inclusive(['[', ']', ',']) {
            let number = piece.trim_matches(['[', ']', ',', '~', ' ']);
            if !number.is_empty() {
                let number = Rational::from_digits(number).ok_or_else(unreadable)?;
                open.last_mut().ok_or_else(unreadable)?.push(Self::Number(number));
            }
            if piece.ends_with('[') {
                open.push(Vec::new());
            } else if piece.ends_with(']') {
                let list = Self::List(open.pop().ok_or_else(unreadable)?);
                open.last_mut().ok_or_else(unreadable)?.push(list);
            }
        }
        open.pop().and_then(|mut values| values.pop()).ok_or_else(unreadable)
    }

    /// Returns the number that this is, or fails if it is a list.
    pub(crate) fn rational(self) -> Result<Rational> {
        match self {
            Self::Number(number) => Ok(number),
            Self::List(_) => bail!(Internal, "PARI gave a list for a number"),
        }
    }

    /// Returns the integer that this is, or fails if it is a fraction or a list.
    pub(crate) fn int(self) -> Result<Int> {
        self.rational()?.to_int().ok_or_else(|| error!(Internal, "PARI gave a fraction for an integer"))
    }

    /// Converts each item of a list, or fails if this is a number.
    pub(crate) fn each<T>(self, convert: impl FnMut(Value) -> Result<T>) -> Result<Vec<T>> {
        match self {
            Self::List(items) => items.into_iter().map(convert).collect(),
            Self::Number(_) => bail!(Internal, "PARI gave a number for a list"),
        }
    }

    /// Returns the items of a list, or fails unless there are exactly `N`.
    pub(crate) fn tuple<const N: usize>(self) -> Result<[Value; N]> {
        self.each(Ok)?.try_into().map_err(|_| error!(Internal, "PARI gave a list of another length"))
    }
}

/// Returns the text of the GP vector with these items.
pub(crate) fn vector<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(","))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_leave_pari_usable_from_many_threads() {
        std::thread::scope(|scope| {
            for n in 1..5i64 {
                scope.spawn(move || {
                    for _ in 0..50 {
                        assert!(
                            evaluate("my(z=0);[1/z|i<-[1]]").unwrap_err().to_string().contains("impossible inverse")
                        );
                        assert_eq!(evaluate(&format!("{n}^2")).unwrap().int().unwrap(), n * n);
                    }
                });
            }
        });
    }

    #[test]
    fn a_small_reserve_grows_for_a_request_that_needs_more() {
        let (reply, answer) = mpsc::channel();
        let request = move |owner: &mut Owner| {
            owner.claim().unwrap();
            let frugal = Owner { usual_reserve: SMALL_RESERVE, is_started: true, clones: BTreeMap::new() };
            frugal.reserve(SMALL_RESERVE);
            // The vector takes at least 32 MB.
            let outcome = frugal.call(Some(c"K->vecsum(vector(10^6,i,i))"), 0, Form::Text);
            owner.reserve(owner.usual_reserve);
            reply.send(outcome).unwrap();
        };
        let field = Object::new("nfinit(x^2+5)").unwrap();
        submit(request).unwrap();
        assert_eq!(answer.recv().unwrap().unwrap().1, "500000500000");
        assert_eq!(field.evaluate("K.disc").unwrap().int().unwrap(), -20);
    }

    #[test]
    fn an_endless_recursion_is_an_error() {
        let message = evaluate("(n->self()(n+1)+1)(0)").unwrap_err().to_string();
        assert!(message.contains("deep recursion"), "{message}");
    }

    #[test]
    fn a_full_stack_is_an_error() {
        assert!(evaluate("#vector(10^9)").is_err());
        assert_eq!(evaluate("[[1,-2]~,[]]").unwrap().tuple::<2>().unwrap().len(), 2);
    }
}
