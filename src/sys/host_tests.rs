//! The library inside a host that has threads of its own, and uses FLINT or PARI itself.

use std::ffi::{CStr, c_char, c_int, c_long, c_ulong, c_void};
use std::process::{Command, Output};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::fork::succeeds_in_child;
use super::int::Int;
use super::{guarded, pari, process, zpoly};

unsafe extern "C" {
    fn pari_init_opts(stack: usize, prime_limit: c_ulong, options: c_ulong);
    fn gp_read_str(source: *const c_char) -> *mut c_long;
    fn gtolong(value: *mut c_long) -> c_long;
    fn flint_set_throw(handler: FlintHandler);
    static mut throw_func: FlintHandler;
}

type FlintHandler = extern "C" fn(c_int, *const c_char, *mut c_void);

/// Runs `body` in a copy of the test program, and returns its output. The tests here need that, since they change the
/// whole process.
fn in_own_process(body: impl FnOnce()) -> Output {
    if std::env::var_os("G2CM_TEST_IS_ALONE").is_some() {
        body();
        std::process::exit(0);
    }
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args([std::thread::current().name().unwrap(), "--exact", "--nocapture"]).env("G2CM_TEST_IS_ALONE", "1");
    let output = command.output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("running 1 test"), "{output:?}");
    output
}

#[track_caller]
fn assert_status(output: Output, status: i32) {
    assert_eq!(output.status.code(), Some(status), "{}", String::from_utf8_lossy(&output.stderr));
}

fn start_pari_as_host() {
    const INIT_DFTM: c_ulong = 4;
    unsafe { pari_init_opts(8 << 20, 0, INIT_DFTM) };
    evaluate_as_host(c"treasure = 42");
}

fn evaluate_as_host(source: &CStr) -> c_long {
    unsafe { gtolong(gp_read_str(source.as_ptr())) }
}

#[test]
fn a_host_that_started_pari_first_keeps_it() {
    let host = || {
        start_pari_as_host();
        let refusal = "5,46,449".parse::<crate::CmField>().and_then(|field| field.degree()).unwrap_err();
        assert!(refusal.to_string().contains("has started PARI"), "{refusal}");
        assert_eq!(evaluate_as_host(c"treasure"), 42);
    };
    assert_status(in_own_process(host), 0);
}

#[test]
fn a_host_that_starts_pari_later_keeps_it() {
    let host = || {
        let field = pari::Object::new("nfinit(x^2+5)").unwrap();
        start_pari_as_host();
        assert!(field.evaluate("K.disc").unwrap_err().to_string().contains("has started PARI"));
        drop(field);
        assert!(pari::evaluate("treasure = 1").is_err());
        assert_eq!(evaluate_as_host(c"treasure + bnfinit(x^2+5).no"), 44);
    };
    assert_status(in_own_process(host), 0);
}

#[test]
fn objects_serve_in_a_child_and_a_grandchild_that_were_forked_while_pari_was_busy() {
    let host = || {
        let class_number = |field: &pari::Object| field.evaluate("bnfinit(K).no").unwrap().int().unwrap();
        let field = pari::Object::new("nfinit(x^2+23)").unwrap();
        std::thread::spawn(|| while pari::evaluate("bnfinit(x^4+46*x^2+449).no").is_ok() {});
        for _ in 0..10 {
            assert_eq!(class_number(&field), 3);
            assert!(succeeds_in_child(|| {
                let group = field.derive("bnfinit(K)").unwrap();
                assert_eq!(class_number(&field), 3);
                assert!(succeeds_in_child(move || {
                    assert_eq!(group.evaluate("bnfisprincipal(K,K.gen[1],0)[1]").unwrap().int().unwrap(), 1);
                    drop(group);
                    assert_eq!(pari::evaluate("qfbclassno(-47)").unwrap().int().unwrap(), 5);
                }));
            }));
        }
    };
    assert_status(in_own_process(host), 0);
}

#[test]
fn a_request_that_would_take_years_is_cancelled_and_leaves_pari_usable() {
    let host = || {
        let field = pari::Object::new("bnfinit(x^2+23)").unwrap();
        let endless = ["bnfinit(x^4+nextprime(2^80))", "factor(nextprime(2^400)*nextprime(3^300))"];
        for (request, milliseconds) in endless.into_iter().cycle().zip([0, 20, 100, 200, 400, 800]) {
            let flag = Arc::new(AtomicBool::new(false));
            std::thread::scope(|scope| {
                scope.spawn(|| {
                    process::cancel_pari_by(flag.clone());
                    assert_eq!(field.derive(request).unwrap_err().kind(), crate::ErrorKind::Cancelled);
                });
                std::thread::sleep(Duration::from_millis(milliseconds));
                flag.store(true, Ordering::Relaxed);
                assert_eq!(field.evaluate("K.no + bnfinit(x^2+47).no").unwrap().int().unwrap(), 8);
            });
        }
    };
    assert_status(in_own_process(host), 0);
}

const HOST_STATUS: i32 = 7;

extern "C" fn handler_of_host(_: c_int, _: *const c_char, _: *mut c_void) {
    unsafe { libc::_exit(HOST_STATUS) }
}

fn divide_by_zero() {
    unsafe { flint3_sys::fmpz_fdiv_q(&mut 0, &1, &0) }
}

#[test]
fn the_host_gets_its_flint_handler_back() {
    let host = || {
        guarded(|| ()).unwrap();
        unsafe { flint_set_throw(handler_of_host) };
        assert!(guarded(divide_by_zero).is_err());
        assert!(std::ptr::fn_addr_eq(unsafe { throw_func }, handler_of_host as FlintHandler));
    };
    assert_status(in_own_process(host), 0);
}

#[test]
fn an_error_of_the_host_during_a_guarded_call_goes_to_the_host() {
    let host = || {
        unsafe { flint_set_throw(handler_of_host) };
        guarded(|| std::thread::spawn(divide_by_zero).join().unwrap()).unwrap();
    };
    assert_status(in_own_process(host), HOST_STATUS);
}

/// A number of bytes that exceeds the addresses of any process.
const TOO_MANY_BYTES: usize = 1 << 60;

fn exhaust(allocate: impl FnOnce()) {
    let program = || {
        process::on_exhaustion(|| unsafe { libc::_exit(HOST_STATUS) });
        allocate();
    };
    assert_status(in_own_process(program), HOST_STATUS);
}

#[test]
fn a_refusal_of_memory_to_flint_reaches_the_hook() {
    exhaust(|| assert!(!unsafe { flint3_sys::flint_malloc(TOO_MANY_BYTES) }.is_null()));
}

#[test]
fn a_refusal_of_memory_to_gmp_reaches_the_hook() {
    exhaust(|| {
        let limit = libc::rlimit { rlim_cur: 1 << 30, rlim_max: 1 << 30 };
        unsafe { libc::setrlimit(libc::RLIMIT_AS, &limit) };
        Int::power_of_two(1 << 34);
    });
}

#[test]
fn without_a_hook_a_guarded_call_says_that_memory_ran_out() {
    let outcome = guarded(|| unsafe { flint3_sys::flint_free(flint3_sys::flint_malloc(TOO_MANY_BYTES)) });
    assert!(outcome.unwrap_err().to_string().contains("memory ran out"));
}

#[cfg(target_env = "gnu")]
#[test]
fn ended_threads_leave_no_caches_and_their_results_stay_valid() {
    const THREADS: usize = 20;
    let bytes_in_use = || {
        let heap = unsafe { libc::mallinfo2() };
        heap.uordblks + heap.hblkhd
    };
    let host = || {
        let large = Int::from(3).pow(500_000);
        let square = &large * &large;
        let polynomial = [large.clone(), large.clone()];
        let works: [&(dyn Fn() -> Int + Sync); 2] =
            [&|| &large * &large, &|| zpoly::multiply(&polynomial, &polynomial).swap_remove(0)];
        for (index, work) in works.into_iter().enumerate() {
            let before = bytes_in_use();
            for _ in 0..THREADS {
                assert!(std::thread::scope(|scope| scope.spawn(work).join().unwrap()) == square);
            }
            // The least cache, one block of spare integers, has over 64 KB.
            let leak = bytes_in_use().saturating_sub(before) / THREADS;
            assert!(leak < 8 << 10, "work {index} leaks {leak} bytes a thread");
        }
    };
    assert_status(in_own_process(host), 0);
}
