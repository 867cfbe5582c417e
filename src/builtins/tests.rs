use super::*;

/// Follows a dotted path from the global object or, after `#`, from a shape or one of Node's modules.
fn member(path: &str) -> Member {
    let (start, rest) = match path.split_once('#') {
        Some((owner, rest)) => (node_module(owner).or(Shape::named(owner)).expect(path), rest),
        None => (Shape::GLOBAL, path),
    };
    let mut names = rest.split('.');
    let first = start.member(names.next().unwrap()).expect(path);
    names.fold(first, |holder, name| {
        holder.value().shape().and_then(|shape| shape.member(name)).expect(path)
    })
}

fn signature(path: &str) -> Signature {
    match path.strip_prefix("new:") {
        Some(path) => member(path).value().shape().and_then(Shape::construct).expect(path),
        None => member(path).signature().expect(path),
    }
}

#[test]
fn calls_have_their_effects() {
    let expected = [
        (
            Effect::None,
            "String#trim Math.max Object.keys String new:TypeError new:Map Date.now Intl.Collator#compare",
        ),
        (
            Effect::None,
            "document.getElementById HTMLElement#closest HTMLElement#classList.contains Buffer.from",
        ),
        (
            Effect::None,
            "localStorage.getItem node:path#posix.join util#inspect url#URLSearchParams.prototype.get",
        ),
        (Effect::CallsBack, "Array#map String#replace Map#forEach"),
        (Effect::Validates, "JSON.parse new:URL new:RegExp decodeURI BigInt"),
        (Effect::FlushesLayout, "getComputedStyle HTMLElement#getBoundingClientRect"),
        (Effect::ChangesReceiver, "Array#push Array#sort Map#set Date#setHours RegExp#test"),
        (Effect::ChangesFirstArgument, "Object.assign Object.freeze"),
        (
            Effect::Other,
            "fs#statSync HTMLCanvasElement#getContext Iterator#next HTMLFormElement#checkValidity",
        ),
        (
            Effect::Other,
            "location.replace new:Image new:Worker new:Promise Symbol.for Node#normalize eval",
        ),
    ];
    for (effect, paths) in expected {
        for path in paths.split(' ') {
            assert_eq!(signature(path).effect, effect, "{path}");
        }
    }
}

#[test]
fn calls_have_their_results() {
    let expected = [
        ("String#split", "Array(Shape(String))"),
        ("Array#filter", "Receiver"),
        ("Array#pop", "Element"),
        ("Array#forEach", "Void"),
        ("document.createElement", "Shape(HTMLElement)"),
        ("fetch", "Promise(Shape(Response))"),
        ("fs#promises.writeFile", "Promise(Void)"),
        ("node:timers/promises#setTimeout", "Promise(Unknown)"),
        ("dns#promises.reverse", "Promise(Array(Shape(String)))"),
        ("fs#readFileSync", "Unknown"),
        ("setTimeout", "Unknown"),
    ];
    for (path, result) in expected {
        assert_eq!(format!("{:?}", signature(path).returns), result, "{path}");
    }
}

#[test]
fn only_what_is_meant_to_be_assigned_is_writable() {
    let writable =
        "onerror name location document.title process.env process.exitCode Error.prepareStackTrace";
    let fixed = "fetch JSON JSON.parse document console console.log Array.prototype process.hrtime undefined";
    for (paths, expected) in [(writable, true), (fixed, false)] {
        for path in paths.split(' ') {
            assert_eq!(member(path).is_writable(), expected, "{path}");
        }
    }
}

#[test]
fn hosts_have_their_own_built_ins() {
    let expected = [
        (
            Host::Browser,
            Level::Es2019,
            "document Array#flat Intl",
            "process BigInt Array#at importScripts app",
        ),
        (Host::Worker, Level::EsNext, "self importScripts clients", "window document"),
        (Host::Node, Level::EsNext, "process Buffer fetch Set#union", "window XMLHttpRequest"),
        (
            Host::GraalJs,
            Level::EsNext,
            "Java Graal print console",
            "setTimeout atob JavaImporter importClass",
        ),
        (
            Host::Nashorn,
            Level::Es5,
            "Java Uint8Array String#startsWith",
            "Map console Array#includes Intl",
        ),
        (Host::Nashorn, Level::Es2015, "Map Symbol Map#get", "Promise Object.assign Array#find"),
        (
            Host::Rhino,
            Level::Es5,
            "importClass Array#includes String#padStart",
            "Java Proxy String#replaceAll",
        ),
        (
            Host::ExtendScript,
            Level::Es3,
            "app $ File alert Array#push",
            "JSON Array#forEach String#trim console",
        ),
        (
            Host::Wsh,
            Level::Es3,
            "WScript ActiveXObject String#substr",
            "JSON Object.keys Array#indexOf window",
        ),
        (
            Host::Ie8,
            Level::Es3,
            "JSON.parse attachEvent document.querySelector",
            "fetch Date.now Element#closest",
        ),
        (Host::None, Level::Es3, "parseInt Date#getYear", "JSON Function#bind console"),
    ];
    for (host, level, present, absent) in expected {
        for (paths, expected) in [(present, true), (absent, false)] {
            for path in paths.split(' ') {
                assert_eq!(
                    member(path).exists_on(host.into(), level),
                    expected,
                    "{path} on {host:?}"
                );
            }
        }
    }
}

#[test]
fn types_and_module_variables_are_no_globals() {
    for name in ["RequestInit", "NodeJS", "ArrayLike", "require", "module", "__dirname", "toString"]
    {
        assert_eq!(global(name), None);
    }
    let commonjs = Library::named("commonjs").unwrap();
    assert_eq!(
        ["require", "exports", "process"].map(|name| commonjs.global(name)),
        [Some(false), Some(true), None]
    );
}

#[test]
fn every_global_is_found_by_its_name() {
    assert!(globals().count() > 1000);
    assert!(
        globals().all(|member| global(member.name()) == Some(member) && !member.hosts().is_empty())
    );
}

#[test]
fn members_are_inherited() {
    let input = Shape::named("HTMLInputElement").unwrap();
    assert!(
        input.is_a(Shape::named("Node").unwrap())
            && input.is_a(Shape::OBJECT)
            && !input.is_a(Shape::ARRAY)
    );
    assert_eq!(input.member("hasOwnProperty").unwrap().owner(), Shape::OBJECT);
    assert!(
        member("document.querySelector").needs_receiver()
            && !member("console.log").needs_receiver()
    );
    assert_eq!(owners_of("trim").map(Member::owner).collect::<Vec<_>>(), [Shape::STRING]);
}

#[test]
fn java_classes_know_their_members() {
    let class = |name| JdkClass::named(name).unwrap();
    let (list, system) = (class("java.util.ArrayList"), class("java.lang.System"));
    assert!(class("java.lang.Runnable").is_interface() && !list.is_interface());
    assert!(
        list.instance_member("stream").is_some()
            && list.instance_member("hasOwnProperty").is_none()
    );
    assert!(list.instance_member("get").unwrap().takes_whole_number(0));
    assert!(!list.instance_member("remove").unwrap().takes_whole_number(0));
    let getenv = |arguments| {
        system.static_member("getenv")?.java_result(arguments)?.shape().map(Shape::name)
    };
    assert_eq!([getenv(0), getenv(1)], [Some("java.util.Map"), Some("java.lang.String")]);
    assert_eq!(JdkClass::named("String"), None);
}
