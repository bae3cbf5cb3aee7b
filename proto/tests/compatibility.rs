//! A client built from any released descriptor must go on working.

use std::collections::BTreeSet;
use std::fs;

use protox::prost_reflect::DescriptorPool;
use protox::prost_reflect::prost_types::{FileDescriptorProto, FileDescriptorSet};

/// What a client may rely on, a line each. Additions break nothing.
fn promises(pool: &DescriptorPool) -> BTreeSet<String> {
    let mut lines = BTreeSet::new();
    for field in pool.all_messages().flat_map(|m| m.fields().collect::<Vec<_>>()) {
        let oneof = field.containing_oneof().map(|oneof| oneof.name().to_owned());
        let (name, number, kind) = (field.full_name(), field.number(), field.kind());
        lines.insert(format!("{name} = {number}: {:?} {kind:?} in {oneof:?}", field.cardinality()));
    }
    for value in pool.all_enums().flat_map(|e| e.values().collect::<Vec<_>>()) {
        lines.insert(format!("{} = {}", value.full_name(), value.number()));
    }
    for method in pool.services().flat_map(|s| s.methods().collect::<Vec<_>>()) {
        let streams = (method.is_client_streaming(), method.is_server_streaming());
        let (name, input, output) = (method.full_name(), method.input(), method.output());
        lines.insert(format!(
            "{name}({}) -> {}, {streams:?}",
            input.full_name(),
            output.full_name()
        ));
    }
    lines
}

fn current() -> FileDescriptorSet {
    let files = fs::read_dir("cwc/v1").unwrap().map(|entry| entry.unwrap().path());
    protox::compile(files, ["."]).unwrap()
}

fn broken(old: &DescriptorPool, new: FileDescriptorSet) -> Vec<String> {
    let new = DescriptorPool::from_file_descriptor_set(new).unwrap();
    promises(old).difference(&promises(&new)).cloned().collect()
}

#[test]
fn no_released_promise_is_broken() {
    let releases: Vec<_> = fs::read_dir("fixtures").unwrap().map(|e| e.unwrap().path()).collect();
    assert!(!releases.is_empty());
    for path in releases {
        let released = DescriptorPool::decode(&fs::read(&path).unwrap()[..]).unwrap();
        assert!(released.get_service_by_name("cwc.v1.Codes").is_some());
        assert_eq!(broken(&released, current()), [""; 0], "against {}", path.display());
    }
}

#[test]
fn each_kind_of_break_is_seen() {
    let today = DescriptorPool::from_file_descriptor_set(current()).unwrap();
    let breaks = |change: fn(&mut FileDescriptorProto)| {
        let mut set = current();
        change(set.file.iter_mut().find(|file| file.name() == "cwc/v1/campaigns.proto").unwrap());
        broken(&today, set).len()
    };
    assert_eq!(breaks(|file| file.message_type[0].field[0].number = Some(999)), 1);
    assert_eq!(breaks(|file| file.message_type[0].field[0].name = Some("renamed".into())), 1);
    assert_eq!(breaks(|file| file.message_type[0].field[0].r#type = Some(1)), 1);
    assert_eq!(breaks(|file| file.message_type[0].field[0].label = Some(3)), 1);
    assert_eq!(breaks(|file| drop(file.enum_type[0].value.pop())), 1);
    assert_eq!(breaks(|file| drop(file.service[0].method.pop())), 1);
    assert_eq!(breaks(|file| file.service[0].method[0].server_streaming = Some(true)), 1);
    let add_a_method = |file: &mut FileDescriptorProto| {
        let mut method = file.service[0].method[0].clone();
        method.name = Some("Added".into());
        file.service[0].method.push(method);
    };
    assert_eq!(breaks(add_a_method), 0);
}
