//! What to write instead of a global that another engine has.

use super::{Host, Hosts};

/// Advice for a name that is missing on these hosts, if they are JVM engines.
pub fn replacement(name: &str, hosts: Hosts) -> Option<&'static str> {
    if hosts.is_empty() || !Hosts::JVM.includes(hosts) {
        return None;
    }
    Some(match name {
        "Java" => {
            "Rhino names a class by its path, as in `java.util.ArrayList` or `Packages.acme.Order`"
        }
        "importClass" | "importPackage" | "JavaImporter" => {
            "name each class: `var File = Java.type('java.io.File')`"
        }
        "JavaAdapter" => "use `Java.extend`",
        "JSAdapter" if hosts.contains(Host::GraalJs) => "use `Proxy`",
        "net" | "javafx" => "start the path with `Packages.`",
        "XML" | "XMLList" | "Namespace" | "QName" => "E4X is Rhino's; use `javax.xml.parsers`",
        "exit" | "quit" => {
            "end the script by returning or throwing, or call `java.lang.System.exit`"
        }
        "readFile" | "readFully" | "read" | "readbuffer" => "use `java.nio.file.Files`",
        "readLine" | "readline" => "read `java.lang.System.in` through a `BufferedReader`",
        "readUrl" => "use `java.net.URL`",
        "runCommand" | "$EXEC" => "use `java.lang.ProcessBuilder`",
        "$ENV" | "environment" => "use `java.lang.System.getenv` or `getProperty`",
        "$ARG" => "have the host pass the arguments in as a binding",
        "__DIR__" | "__FILE__" => {
            "have the host pass the path in, or use `import.meta.url` in a module"
        }
        "echo" | "console" => "use `print`",
        "print" | "load" => "only Rhino's shell has it; if the host adds it, list it in `globals`",
        "uneval" => "use `JSON.stringify`",
        "atob" | "btoa" => "use `java.util.Base64`",
        "setTimeout" | "setInterval" => {
            "the engine has no event loop; have the host provide a timer"
        }
        "require" => "use `load`",
        _ => return None,
    })
}
