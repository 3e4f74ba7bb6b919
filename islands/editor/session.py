"""An editor on a timetable's file, which loses neither its own edits nor anybody else's."""

import hashlib
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Self

from islands.counting import counted
from islands.editor.editor import Editor
from islands.editor.history import Edit
from islands.editor.journal import Journal
from islands.editor.saving import Saved, files_of, form_of, free_name, save
from islands.errors import InputError
from islands.files import writing
from islands.formats.text.decoding import Notify, log, require_file
from islands.formats.timetable import read_previous, read_timetable
from islands.locks import Lock
from islands.model.problem import Problem
from islands.model.timetable import Timetable


class ChangedOutsideError(InputError):
    """Another program has changed the file since it was opened. It is left as it is."""


class Session:
    """Each edit is in a journal before it takes effect, and the file changes only on `save`."""

    _stamp: str  # a hash of the files as they were opened or last saved
    _seen: list[tuple[int, int, int]]  # their status when they were last looked at

    def __init__(
        self,
        problem: Problem,
        path: str | Path,
        sections: str | Path | None = None,
        notify: Notify | None = None,
    ) -> None:
        self._problem, self._notify = problem, notify or log
        require_file(Path(path))
        self._attach(Path(path), None if sections is None else Path(sections))
        try:
            self._note_files()
            self.opened = self._read()  # as it was last saved
            self.editor = Editor(problem, self.opened)
            self._recover()
        except BaseException:
            self.close()
            raise
        self.recovered = len(self.editor.done)  # edits that were left unsaved
        self.editor.recorder = lambda action, edit: self._journal.record(action, edit)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Unsaved edits stay in the journal, for the next session."""
        self._lock.release()

    @property
    def unsaved(self) -> bool:
        return self.editor.timetable != self.opened

    @property
    def changed_outside(self) -> bool:
        """The files are read only if their sizes or times have changed."""
        if (status := self._status()) != self._seen:
            self._seen, self._differs = status, self._hash() != self._stamp
        return self._differs

    def save(self, path: str | Path | None = None) -> Saved:
        """Replace the file, keeping a copy; or write a new one at `path`, and carry on in that.

        A file that cannot be written whole, such as a user's own workbook, is left alone, and the
        timetable goes to a new CSV file beside it.
        """
        notes: tuple[str, ...] = ()
        if path is not None and Path(path).resolve() != self.path:
            target = Path(path)
            for file in filter(Path.exists, files_of(self._problem, target, None)):
                raise InputError(f"{file} exists already. Choose another name.")
        elif self._hash() != self._stamp:
            raise ChangedOutsideError(
                f"{self.path} has been changed by another program since it was opened, so it is "
                "not replaced. Save under another name, or reload it."
            )
        elif self._sections or form_of(self._problem, self.path) is None:
            target = free_name(self.path, "edited", ".csv")
            notes = (f"{self.path.name} is left as it was. The timetable is now in {target.name}.",)
        else:
            target = self.path
        saved = save(self._problem, self.editor.timetable, target)
        if target != self.path:
            journal, lock = self._journal, self._lock
            self._attach(target, None)
            journal.start("")
            lock.release()
        self._note_files()
        self.opened = self.editor.timetable
        unlocked = self.opened.with_locks(None) if saved.notes else self.opened
        self._journal.start(self._stamp, Edit("Locks", unlocked, self.opened))
        return saved._replace(notes=notes + saved.notes)

    def reload(self) -> Path | None:
        """Take the file as it now is. Gives the new file that holds any unsaved work."""
        stamp = self._hash()
        timetable = self._read()
        kept = self._set_aside() if self.unsaved else None
        self._note_files(stamp)
        self._journal.start(stamp)
        self.opened = timetable
        self.editor.restart(timetable)
        return kept

    def _read(self) -> Timetable:
        """If the problem has lost a room or an event since, as an earlier timetable is read."""
        said: list[str] = []
        try:
            timetable = read_timetable(self.path, self._problem, said.append, self._sections)
        except InputError as mistakes:
            said.clear()
            try:
                timetable = read_previous(self.path, self._problem, said.append, self._sections)
            except InputError:
                raise mistakes from None
            said.append(f"Warning: {self.path.name} is opened without what the problem lacks.")
        for line in said:
            self._notify(line)
        return timetable

    def _attach(self, path: Path, sections: Path | None) -> None:
        path = path.resolve()  # a link is kept, and two names for a file share one journal
        lock = Lock(path.with_name(f".{path.name}.lock"))
        with writing(path.parent):
            if not lock.acquire(wait=0):
                raise InputError(f"{path} is open in another editor. Use that one, or close it.")
        beside = files_of(self._problem, path, None)[1:]
        self._sections = None if sections and sections.resolve() in beside else sections
        self.path, self._lock, self._journal = path, lock, Journal(self._problem, path)

    def _recover(self) -> None:
        journal, as_read = self._journal, self.opened
        if not journal.path.exists():
            journal.start(self._stamp)
            return
        stamp, self.opened, failed = journal.replay(self.editor)
        if failed:
            with writing(kept := free_name(self.path, "unsaved", ".jsonl")):
                shutil.copy(journal.path, kept)
            self._notify(
                f"Warning: left out {counted(failed, 'unsaved edit')} that the problem no longer "
                f"allows. {kept} lists all that were made."
            )
        if stamp != self._stamp:
            if self.editor.timetable != as_read:
                self._notify(
                    f"Warning: {self.path} has changed since it was last edited here, so it is "
                    f"opened as it is. {self._set_aside()} is it with the edits that it lacks."
                )
            self.opened = as_read
            self.editor.restart(as_read)
            journal.start(self._stamp)

    def _set_aside(self) -> Path:
        kept = free_name(self.path, "unsaved", ".csv")
        save(self._problem, self.editor.timetable, kept)
        return kept

    def _note_files(self, stamp: str | None = None) -> None:
        self._seen, self._differs = self._status(), False
        self._stamp = stamp or self._hash()

    def _status(self) -> list[tuple[int, int, int]]:
        found = []
        for file in files_of(self._problem, self.path, self._sections):
            with suppress(OSError):
                status = file.stat()
                found.append((status.st_ino, status.st_size, status.st_mtime_ns))
        return found

    def _hash(self) -> str:
        digest = hashlib.sha256()
        for file in files_of(self._problem, self.path, self._sections):
            with suppress(OSError):
                digest.update(hashlib.sha256(file.read_bytes()).digest())
        return digest.hexdigest()
