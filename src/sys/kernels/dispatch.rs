//! The instruction set of this processor, and the choice of the copy of a kernel that suits it.

use std::sync::OnceLock;

/// The instruction sets that kernels are compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Portable,
    /// Every aarch64 processor has NEON.
    #[cfg(target_arch = "aarch64")]
    Neon,
    Avx2,
    Avx512,
}

impl Level {
    /// Returns the best level of this processor, or the lower one that the variable `G2CM_KERNELS` names.
    pub(crate) fn current() -> Self {
        static LEVEL: OnceLock<Level> = OnceLock::new();
        *LEVEL.get_or_init(|| {
            let asked = std::env::var("G2CM_KERNELS").unwrap_or_default();
            let cap = [Self::Portable, Self::Avx2].into_iter().find(|level| level.name() == asked);
            Self::detect().min(cap.unwrap_or(Self::Avx512))
        })
    }

    #[cfg(target_arch = "aarch64")]
    fn detect() -> Self {
        Self::Neon
    }

    #[cfg(not(target_arch = "aarch64"))]
    fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            if has!("avx2") && has!("fma") && has!("bmi2") && has!("pclmulqdq") {
                let wide = has!("avx512f") && has!("avx512bw") && has!("avx512dq") && has!("avx512vl");
                return if wide { Self::Avx512 } else { Self::Avx2 };
            }
        }
        Self::Portable
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            #[cfg(target_arch = "aarch64")]
            Self::Neon => "neon",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }
}

/// Defines a function that runs the generic kernel `$kernel` at the current [`Level`].
macro_rules! dispatch {
    ($(#[$doc:meta])* $vis:vis fn $name:ident($($arg:ident: $type:ty),* $(,)?) $(-> $output:ty)? = $kernel:ident) => {
        $(#[$doc])*
        $vis fn $name($($arg: $type),*) $(-> $output)? {
            #[cfg(target_arch = "x86_64")]
            {
                use $crate::sys::kernels::{dispatch::Level, lanes_x86};
                #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx2,fma,bmi2")]
                fn avx512($($arg: $type),*) $(-> $output)? {
                    $kernel::<lanes_x86::Avx512>($($arg),*)
                }
                #[target_feature(enable = "avx2,fma,bmi2")]
                fn avx2($($arg: $type),*) $(-> $output)? {
                    $kernel::<lanes_x86::Avx2>($($arg),*)
                }
                // SAFETY: the level was detected on this processor.
                match Level::current() {
                    Level::Avx512 => return unsafe { avx512($($arg),*) },
                    Level::Avx2 => return unsafe { avx2($($arg),*) },
                    Level::Portable => {}
                }
            }
            #[cfg(target_arch = "aarch64")]
            {
                use $crate::sys::kernels::{dispatch::Level, lanes_neon};
                // This copy stays a function of its own, so that its machine code can be found and inspected.
                #[inline(never)]
                fn neon($($arg: $type),*) $(-> $output)? {
                    $kernel::<lanes_neon::Neon>($($arg),*)
                }
                if Level::current() == Level::Neon {
                    return neon($($arg),*);
                }
            }
            $kernel::<$crate::sys::kernels::lanes::Portable>($($arg),*)
        }
    };
}
pub(super) use dispatch;
