//! Where code runs: hosts and language levels. The build script reads this file too.

use std::fmt;
use std::ops::BitOr;

/// An edition of ECMAScript.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    Es3,
    Es5,
    Es2015,
    Es2016,
    Es2017,
    Es2018,
    Es2019,
    Es2020,
    Es2021,
    Es2022,
    Es2023,
    Es2024,
    Es2025,
    Es2026,
    EsNext,
}

impl Level {
    pub const ALL: [Self; 15] = [
        Self::Es3,
        Self::Es5,
        Self::Es2015,
        Self::Es2016,
        Self::Es2017,
        Self::Es2018,
        Self::Es2019,
        Self::Es2020,
        Self::Es2021,
        Self::Es2022,
        Self::Es2023,
        Self::Es2024,
        Self::Es2025,
        Self::Es2026,
        Self::EsNext,
    ];

    /// Its name as a target.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Es3 => "es3",
            Self::Es5 => "es5",
            Self::Es2015 => "es2015",
            Self::Es2016 => "es2016",
            Self::Es2017 => "es2017",
            Self::Es2018 => "es2018",
            Self::Es2019 => "es2019",
            Self::Es2020 => "es2020",
            Self::Es2021 => "es2021",
            Self::Es2022 => "es2022",
            Self::Es2023 => "es2023",
            Self::Es2024 => "es2024",
            Self::Es2025 => "es2025",
            Self::Es2026 => "es2026",
            Self::EsNext => "esnext",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|level| level.name() == name)
    }
}

/// An engine together with the globals that it provides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Host {
    Browser,
    Worker,
    Node,
    Deno,
    Bun,
    GraalJs,
    Nashorn,
    Rhino,
    ExtendScript,
    Wsh,
    Ie8,
    /// The language alone.
    None,
}

impl Host {
    pub const ALL: [Self; 12] = [
        Self::Browser,
        Self::Worker,
        Self::Node,
        Self::Deno,
        Self::Bun,
        Self::GraalJs,
        Self::Nashorn,
        Self::Rhino,
        Self::ExtendScript,
        Self::Wsh,
        Self::Ie8,
        Self::None,
    ];

    /// Its name as a target.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Browser => "browser",
            Self::Worker => "worker",
            Self::Node => "node",
            Self::Deno => "deno",
            Self::Bun => "bun",
            Self::GraalJs => "graaljs",
            Self::Nashorn => "nashorn",
            Self::Rhino => "rhino",
            Self::ExtendScript => "extendscript",
            Self::Wsh => "wsh",
            Self::Ie8 => "ie8",
            Self::None => "none",
        }
    }

    /// Its name in a sentence.
    pub const fn title(self) -> &'static str {
        match self {
            Self::GraalJs => "GraalJS",
            Self::Nashorn => "Nashorn",
            Self::Rhino => "Rhino",
            Self::ExtendScript => "ExtendScript",
            Self::Wsh => "Windows Script Host",
            Self::Ie8 => "Internet Explorer 8",
            _ => self.name(),
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|host| host.name() == name)
    }
}

/// A release of Rhino, which stands for its bug-fix releases too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum RhinoVersion {
    #[default]
    V1_7_14,
    V1_7_15,
    V1_8,
}

impl RhinoVersion {
    pub const ALL: [Self; 3] = [Self::V1_7_14, Self::V1_7_15, Self::V1_8];

    pub const fn name(self) -> &'static str {
        match self {
            Self::V1_7_14 => "1.7.14",
            Self::V1_7_15 => "1.7.15",
            Self::V1_8 => "1.8",
        }
    }

    /// Takes `1.8.1` and `1.7.15.1` as well.
    pub fn named(name: &str) -> Option<Self> {
        let is_fix = |rest: &str| rest.strip_prefix('.').is_some_and(|it| it.parse::<u8>().is_ok());
        Self::ALL.into_iter().find(|version| {
            name.strip_prefix(version.name()).is_some_and(|rest| rest.is_empty() || is_fix(rest))
        })
    }
}

/// A set of hosts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Hosts(pub(super) u16);

impl Hosts {
    pub const EMPTY: Self = Self(0);
    pub const ALL: Self = Self::of(&Host::ALL);
    pub const JVM: Self = Self::of(&[Host::GraalJs, Host::Nashorn, Host::Rhino]);
    /// The hosts that keep up with the standard, so that the level alone says what they have of it.
    pub const MODERN: Self = Self::of(&[
        Host::Browser,
        Host::Worker,
        Host::Node,
        Host::Deno,
        Host::Bun,
        Host::GraalJs,
        Host::None,
    ]);

    pub const fn of(hosts: &[Host]) -> Self {
        match hosts {
            [] => Self::EMPTY,
            [first, rest @ ..] => Self(1 << *first as u16 | Self::of(rest).0),
        }
    }

    pub const fn contains(self, host: Host) -> bool {
        self.0 & 1 << host as u16 != 0
    }

    pub const fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub const fn includes(self, all: Self) -> bool {
        all.without(self).is_empty()
    }

    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn iter(self) -> impl Iterator<Item = Host> {
        Host::ALL.into_iter().filter(move |&host| self.contains(host))
    }
}

impl fmt::Display for Hosts {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&Vec::from_iter(self.iter().map(Host::name)).join(", "))
    }
}

impl From<Host> for Hosts {
    fn from(host: Host) -> Self {
        Self::of(&[host])
    }
}

impl<T: Into<Hosts>> BitOr<T> for Hosts {
    type Output = Self;

    fn bitor(self, other: T) -> Self {
        Self(self.0 | other.into().0)
    }
}

impl FromIterator<Host> for Hosts {
    fn from_iter<I: IntoIterator<Item = Host>>(hosts: I) -> Self {
        hosts.into_iter().fold(Self::EMPTY, BitOr::bitor)
    }
}
