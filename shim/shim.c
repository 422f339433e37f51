/* FLINT reports an error by aborting and PARI by longjmp. Both are caught here, so that
   Rust sees a return value. */

#include <pari/pari.h>
/* This header declares evalstate_save, evalstate_restore and functions_hash. */
#include <pari/paripriv.h>
#include <pthread.h>
#include <setjmp.h>

/* FLINT has one error handler for the whole process. Ours is in place only while some thread is
   inside g2cm_flint_try, and it passes the errors of other threads to the one that it displaced. */

typedef void (*flint_handler)(int, const char *, va_list);
extern void flint_set_throw(flint_handler);
extern flint_handler throw_func; /* What flint_set_throw sets; FLINT has no function that reads it. */

static pthread_mutex_t handler_lock = PTHREAD_MUTEX_INITIALIZER;
static long handler_users;
static _Atomic flint_handler host_handler;

static __thread jmp_buf *flint_target;
static __thread char flint_message[256];

static void on_flint_error(int kind, const char *format, va_list arguments) {
  if (!flint_target) {
    host_handler(kind, format, arguments);
    abort(); /* A handler must not return. */
  }
  /* The format has conversions that only FLINT knows, so the arguments are left out. */
  int is_memory = strstr(format, "Unable to allocate") != NULL;
  snprintf(flint_message, sizeof flint_message, "%s", is_memory ? "memory ran out" : format);
  longjmp(*flint_target, 1);
}

/* No other thread holds the lock at a fork, and each child counts one generation more than its parent. */

static size_t generation;

static void before_fork(void) { pthread_mutex_lock(&handler_lock); }
static void in_parent(void) { pthread_mutex_unlock(&handler_lock); }

static void in_child(void) {
  generation++;
  pthread_mutex_unlock(&handler_lock);
}

__attribute__((constructor)) static void watch_forks(void) { pthread_atfork(before_fork, in_parent, in_child); }

size_t g2cm_generation(void) { return generation; }

static void borrow_flint_handler(void) {
  pthread_mutex_lock(&handler_lock);
  handler_users++;
  if (throw_func != on_flint_error) {
    host_handler = throw_func;
    flint_set_throw(on_flint_error);
  }
  pthread_mutex_unlock(&handler_lock);
}

static void return_flint_handler(void) {
  pthread_mutex_lock(&handler_lock);
  if (--handler_users == 0 && throw_func == on_flint_error) flint_set_throw(host_handler);
  pthread_mutex_unlock(&handler_lock);
}

/* Runs body(data). Returns NULL, or the message of the error that FLINT raised. */
const char *g2cm_flint_try(void (*body)(void *), void *data) {
  jmp_buf target;
  jmp_buf *outer = flint_target;
  const char *volatile message = NULL;
  borrow_flint_handler();
  if (setjmp(target)) {
    message = flint_message;
  } else {
    flint_target = &target;
    body(data);
  }
  flint_target = outer;
  return_flint_handler();
  return message;
}

/* PARI's table of GP names is functions_hash. It is NULL at first, and every start of PARI makes a new one. */
static entree **own_functions;
static volatile int is_starting; /* It stays set in a child that was forked during g2cm_pari_start. */

/* Whether other code of this process has started PARI, before g2cm_pari_start or after it. */
int g2cm_pari_is_foreign(void) { return !is_starting && functions_hash != own_functions; }

/* PARI is stopped without a signal. Another thread turns on its diagnostics, which its long
   algorithms print at every step, and the first that reaches our output raises an error. */

static _Atomic int is_interrupted;

void g2cm_pari_set_interrupted(int value) {
  if (g2cm_pari_is_foreign()) return;
  is_interrupted = value;
#if PARI_VERSION_CODE >= PARI_VERSION(2, 15, 0)
  setalldebug(value ? 4 : 0);
#else
  DEBUGLEVEL = value ? 4 : 0;
#endif
}

static void stop_if_interrupted(void) {
  if (is_interrupted && iferr_env && !PARI_SIGINT_block) pari_err(e_MISC, "interrupted");
}

static void drop_char(char c) {
  (void)c;
  stop_if_interrupted();
}

static void drop_text(const char *text) {
  (void)text;
  stop_if_interrupted();
}

static void drop_flush(void) {}
static PariOUT silence = {drop_char, drop_text, drop_flush};

/* Starts PARI on this thread, without its signal handlers, threads or GMP allocator. A recursion
   deeper than `call_stack` bytes is then an error; PARI would take that bound from the main thread. */
void g2cm_pari_start(size_t stack, size_t call_stack) {
  is_starting = 1;
  pari_init_opts(stack, 1 << 20, INIT_DFTm | INIT_noIMTm | INIT_noINTGMPm);
  own_functions = functions_hash;
  is_starting = 0;
  g2cm_pari_set_interrupted(0);
  pariOut = pariErr = &silence;
  pari_mt_nbthreads = 1;
#ifdef STACK_CHECK
  extern THREAD void *PARI_stack_limit;
  PARI_stack_limit = (char *)__builtin_frame_address(0) - call_stack;
#endif
}

/* Replaces PARI's empty stack by one that can grow to `reserve` bytes, or to as many as there are. */
void g2cm_pari_reserve(size_t stack, size_t reserve) { paristack_setsize(stack, reserve); }

/* As in pari.rs. */
enum { DONE, FAILED, STACK_IS_FULL, HEAP_IS_FULL };

/* Applies the GP function in `source` to `argument` (0 if NULL); no source is the identity, and only
   reads its argument. Stores a clone of the result in `*kept`, or its text in `*text` if `kept` is
   NULL. If it FAILED, the message is in `*text`. */
int g2cm_pari_apply(const char *source, GEN argument, GEN *kept, char **text) {
  pari_sp top = avma;
  volatile int status = DONE;
  struct pari_evalstate state;
  evalstate_save(&state);
  pari_CATCH(CATCH_ALL) {
    long kind = err_get_num(pari_err_last());
    status = kind == e_STACK ? STACK_IS_FULL : kind == e_MEM ? HEAP_IS_FULL : FAILED;
    if (status == FAILED) *text = pari_err2str(pari_err_last());
    evalstate_restore(&state);
  }
  pari_TRY {
    /* Generators of class groups depend on the random state; results must not depend on history. */
    setrand(gen_1);
    GEN result = source ? closure_callgen1(gp_read_str(source), argument ? argument : gen_0) : argument;
    if (kept) *kept = gclone(result);
    else *text = GENtostr(result);
  }
  pari_ENDCATCH;
  set_avma(top);
  return status;
}

void g2cm_pari_release(GEN kept) {
  if (!g2cm_pari_is_foreign()) gunclone_deep(kept);
}

void g2cm_pari_free(char *text) { pari_free(text); }
