//! New content for a file that keeps all else: owner, mode, ACL, extended attributes and links.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use crate::error::{Error, Result};

/// Leaves the file alone, and says why, unless it still holds `old` and nothing else of it would change.
pub fn replace(path: &Path, old: &[u8], new: &[u8]) -> Result<()> {
    let failure = |error: io::Error| Error::io("write it", &error);
    let metadata = fs::metadata(path).map_err(failure)?;
    if !metadata.is_file() {
        return Err(Error::input("it is not a regular file"));
    } else if metadata.permissions().readonly() {
        return Err(Error::input("it is read-only"));
    }
    // Renaming needs no right to the file that it replaces, so ask for one.
    let file = File::options().write(true).open(path).map_err(failure)?;
    match fs::read(path).map_err(failure)? {
        // It was reached by two names.
        present if present == new => Ok(()),
        present if present != old => Err(Error::input("it has changed since it was read")),
        _ => store(path, file, old, new).map_err(failure),
    }
}

/// A whole new file takes the old one's name.
#[cfg(target_os = "linux")]
fn store(path: &Path, old_file: File, _old: &[u8], new: &[u8]) -> io::Result<()> {
    use std::os::unix::fs::MetadataExt;

    let before = old_file.metadata()?;
    if before.nlink() > 1 {
        return Err(Error::input("it has other hard links, which would keep the old content").into());
    }
    let mut file = atomic_write_file::AtomicWriteFile::open(fs::canonicalize(path)?)?;
    let after = file.metadata()?;
    if (after.uid(), after.gid()) != (before.uid(), before.gid()) {
        return Err(Error::input("its owner or group could not be kept").into());
    }
    // Writing clears capabilities and the set-user bit, so those come last.
    file.write_all(new)?;
    copy_attributes(&old_file, &file)
        .map_err(|error| Error::io("keep its ACL and extended attributes", &error))?;
    file.set_permissions(before.permissions())?;
    file.commit()
}

/// The ACL is one of them. `to` loses those that it inherited from its folder.
#[cfg(target_os = "linux")]
fn copy_attributes(from: &File, to: &File) -> io::Result<()> {
    use std::collections::BTreeMap;

    use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fremovexattr, fsetxattr};

    /// The kernel's limit on a value, and on the list of names.
    const MAX_BYTES: usize = 1 << 16;
    let attributes = |file: &File| {
        let (mut names, mut value) = (vec![0; MAX_BYTES], vec![0; MAX_BYTES]);
        let length = match flistxattr(file, &mut names) {
            Err(rustix::io::Errno::NOTSUP) => 0,
            listed => listed?,
        };
        let read = |name: &[u8]| {
            fgetxattr(file, name, &mut value).map(|length| (name.to_vec(), value[..length].to_vec()))
        };
        let names = names[..length].split(|&byte| byte == 0).filter(|name| !name.is_empty());
        names.map(read).collect::<rustix::io::Result<BTreeMap<_, _>>>()
    };
    let (wanted, present) = (attributes(from)?, attributes(to)?);
    for name in present.keys().filter(|name| !wanted.contains_key(*name)) {
        fremovexattr(to, &name[..])?;
    }
    for (name, value) in wanted.iter().filter(|(name, value)| present.get(*name) != Some(value)) {
        fsetxattr(to, &name[..], value, XattrFlags::empty())?;
    }
    Ok(())
}

/// No portable call copies an ACL here, so the file itself is written over, and put back if that fails.
#[cfg(not(target_os = "linux"))]
fn store(_path: &Path, mut file: File, old: &[u8], new: &[u8]) -> io::Result<()> {
    use std::io::Seek;

    let mut fill = |content: &[u8]| {
        file.rewind()?;
        file.write_all(content)?;
        file.set_len(content.len() as u64)?;
        file.sync_all()
    };
    fill(new).or_else(|error| fill(old).and(Err(error)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_changed_meanwhile_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.c");
        fs::write(&path, "edited").unwrap();
        assert!(replace(&path, b"old", b"new").unwrap_err().to_string().contains("has changed"));
        assert_eq!(fs::read(&path).unwrap(), b"edited");
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn the_mode_the_acl_and_other_attributes_are_kept_and_none_is_inherited() {
        use std::os::unix::fs::PermissionsExt;

        use rustix::fs::{XattrFlags, getxattr, setxattr};

        const ACL: &str = "system.posix_acl_access";
        // Version 2, then tag, rights and id: the owner and user 1 may write, and the group may only read.
        let entries =
            [(1u16, 6u16, u32::MAX), (2, 6, 1), (4, 4, u32::MAX), (0x10, 6, u32::MAX), (0x20, 0, u32::MAX)];
        let entry = |(tag, rights, id): (u16, u16, u32)| {
            [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
        };
        let acl = [2u32.to_le_bytes().to_vec(), entries.map(entry).concat()].concat();

        let folder = tempfile::tempdir().unwrap();
        let paths = ["shared.c", "private.c"].map(|name| folder.path().join(name));
        for path in &paths {
            fs::write(path, "old").unwrap();
            fs::set_permissions(path, fs::Permissions::from_mode(0o2750)).unwrap();
        }
        // A file system may lack any of these, and must then keep the rest.
        let set = |path: &Path, name, value: &[u8]| _ = setxattr(path, name, value, XattrFlags::empty());
        set(&paths[0], ACL, &acl);
        set(&paths[0], "user.origin", b"here");
        set(folder.path(), "system.posix_acl_default", &acl);
        let state = |path: &Path| {
            let attribute = |name| {
                let mut value = [0; 100];
                getxattr(path, name, &mut value).ok().map(|length| value[..length].to_vec())
            };
            (path.metadata().unwrap().permissions().mode(), [ACL, "user.origin"].map(attribute))
        };
        for path in &paths {
            let before = state(path);
            replace(path, b"old", b"new").unwrap();
            assert_eq!((state(path), fs::read(path).unwrap()), (before, b"new".to_vec()));
        }
    }
}
