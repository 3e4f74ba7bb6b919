// Moving a student or group to another section of a course.

const eventsOfCourse = (course) => range(eventCount).filter((event) => data.event.course[event] === course);

function eventTimes(event) {
  const placed = meetingsOf("event", event).filter(isPlaced);
  return placed.map((meeting) => whenText(data.meeting.time[meeting])).join("; ") || "unplaced";
}

// `event` is the section now, or any of the course.
function sectionChoices(student, event) {
  const entry = ({ event: other, joined: all, feasible, change: cost, reasons }) => {
    if (!feasible) return barred(nameOf("event", other), reasons);
    const along = all.filter((own) => own !== other).map((own) => nameOf("event", own));
    const notes = [eventTimes(other), counted(data.event.people[other], "student"), along.length && `with ${along.join(", ")}`];
    const move = () => edit("section", { student, event: other });
    return choice(`section ${other}`, move, nameOf("event", other), notes.filter(Boolean).join(" · "), cost);
  };
  return fetched("sections", { student, event }, ({ sections }) =>
    sections.length ? paged(element("div.sections"), sections, entry, 6) : element("p.facts", null, "There is no other section."),
  );
}

function otherSections(event) {
  const course = data.event.course[event];
  if (course === NOWHERE || !data.event.people[event] || eventsOfCourse(course).length < 2) return null;
  return foldable("sections", "Move a student to another section", () => {
    const { kind, index } = route();
    const students = peopleOf("student")[event].filter((student) => !isParent(student));
    const first = students.find((student) => kind === "student" && leavesOf(index).includes(student)) ?? students[0];
    const list = element("div", null, sectionChoices(first, event));
    const names = students.map((student) => [student, nameOf("student", student)]).sort((a, b) => compare(a[1], b[1]));
    const who = select({ id: "who", "aria-label": "Student or group" }, first, names, (student) => list.replaceChildren(sectionChoices(student, event)));
    return [who, list];
  });
}

// Those of the week in view, or else everyone's.
function missingSections() {
  const { kind, index } = route();
  const students = kind === "student" && index >= 0 ? leavesOf(index) : Object.keys(data.student.unsectioned).map(Number);
  const missing = students.flatMap((student) => (data.student.unsectioned[student] ?? []).map((course) => [student, course]));
  const entry = ([student, course]) => {
    const [event] = eventsOfCourse(data.event.courses.indexOf(course));
    return foldable(`missing-${student}-${event}`, `${nameOf("student", student)}: ${courseName(course)}`, () => sectionChoices(student, event));
  };
  return missing.length && section(`No section yet (${digits(missing.length)})`, "", paged(element("div"), missing, entry, 6));
}
