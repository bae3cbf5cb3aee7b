//! Chooses an instruction set at run time.

use std::str::FromStr;

use fearless_simd::Fallback;

/// An instruction set that this CPU has. All back ends give identical results.
#[derive(Clone, Copy, Debug)]
pub struct Backend(pub(crate) Token);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Token {
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
    Portable(Fallback),
}

/// Evaluates the body with `$simd` bound to the back end's token and its CPU features enabled.
macro_rules! dispatch {
    ($backend:expr, $simd:ident => $body:expr) => {
        match $backend.0 {
            #[cfg(target_arch = "x86_64")]
            $crate::kernel::Token::Avx512($simd) => $crate::kernel::dispatch!(@on $simd, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::kernel::Token::Avx2($simd) => $crate::kernel::dispatch!(@on $simd, $body),
            #[cfg(target_arch = "aarch64")]
            $crate::kernel::Token::Neon($simd) => $crate::kernel::dispatch!(@on $simd, $body),
            $crate::kernel::Token::Portable($simd) => $crate::kernel::dispatch!(@on $simd, $body),
        }
    };
    (@on $simd:ident, $body:expr) => {
        fearless_simd::Simd::vectorize($simd, #[inline(always)] || $body)
    };
}
pub(crate) use dispatch;

impl Backend {
    pub fn best() -> Self {
        Self::available().first().copied().unwrap_or(Self(Token::Portable(Fallback::new())))
    }

    /// The back ends that this CPU has, fastest first.
    pub fn available() -> Vec<Self> {
        let tokens = [
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::new().as_avx512().map(Token::Avx512),
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::new().as_avx2().map(Token::Avx2),
            #[cfg(target_arch = "aarch64")]
            fearless_simd::Level::new().as_neon().map(Token::Neon),
            Some(Token::Portable(Fallback::new())),
        ];
        tokens.into_iter().flatten().map(Self).collect()
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Token::Avx512(_) => "avx512",
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(_) => "avx2",
            #[cfg(target_arch = "aarch64")]
            Token::Neon(_) => "neon",
            Token::Portable(_) => "portable",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("this CPU has no back end `{name}`; it has {available}")]
pub struct UnknownBackend {
    name: String,
    available: String,
}

impl FromStr for Backend {
    type Err = UnknownBackend;

    fn from_str(name: &str) -> Result<Self, UnknownBackend> {
        let all = Self::available();
        all.iter().copied().find(|backend| backend.name() == name).ok_or_else(|| UnknownBackend {
            name: name.to_owned(),
            available: all.iter().map(|backend| backend.name()).collect::<Vec<_>>().join(", "),
        })
    }
}
