//! Writing a file so that a kill or a full disk leaves the old one, never half of the new.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Replaces the file at `path`, or the one that it links to, in one step. A device or pipe is simply written to.
pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let Some((target, mut draft)) = draft(path)? else {
        return OpenOptions::new().append(true).open(path)?.write_all(bytes);
    };
    draft.write_all(bytes)?;
    if let Ok(metadata) = fs::metadata(&target) {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(&target)?;
    // The rename must reach the disk before a caller deletes what the file replaces.
    // Some network file systems cannot sync a folder, and order such steps themselves.
    _ = File::open(target.parent().unwrap_or(&target)).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Tries whether [`write()`] could work, and returns the file that it would replace. A device or pipe has none.
pub fn writable(path: &Path) -> io::Result<Option<PathBuf>> {
    Ok(draft(path)?.map(|(target, _)| target))
}

/// The file to replace, and a temporary file that can be renamed to it, and disappears if it is not.
fn draft(path: &Path) -> io::Result<Option<(PathBuf, NamedTempFile)>> {
    let refusal = io::Error::other::<&str>;
    if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(refusal("it is a folder"));
    }
    // These may lead to the very file that the shell is redirecting to.
    let is_stream = ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|stream| path.starts_with(stream));
    let target = match fs::metadata(path) {
        Ok(metadata) if is_stream || !metadata.is_file() => return Ok(None),
        Ok(metadata) if metadata.permissions().readonly() => return Err(refusal("it is read-only")),
        Ok(_) => path.canonicalize()?,
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let path = std::path::absolute(path)?;
            let (folder, name) = path.parent().zip(path.file_name()).ok_or(refusal("it names no file"))?;
            folder.canonicalize().map_err(|_| refusal("its folder does not exist"))?.join(name)
        }
        Err(error) => return Err(error),
    };
    let mut builder = tempfile::Builder::new();
    // Temporary files are private by default; this leaves the decision to the umask.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    // The kind alone is enough; the full message would name a temporary file.
    let failure =
        |error: io::Error| io::Error::other(format!("no file can be made in its folder: {}", error.kind()));
    let draft = builder.tempfile_in(target.parent().unwrap_or(&target)).map_err(failure)?;
    Ok(Some((target, draft)))
}
