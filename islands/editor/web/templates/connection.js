// Talking to the server. It holds the timetable and gives every verdict; this page only draws them.

const POLL_MS = 1000;
const tabId = `${Math.random()}`.slice(2);
let pending = Promise.resolve(); // edits are sent one at a time, each with the revision before it
let editsUnderWay = 0;
let offline = false;

// An answer that is not a success is thrown, with the server's `message`.
async function request(path, body) {
  const post = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  let response;
  try {
    response = await fetch(path, post);
  } catch {
    response = null;
  }
  // A refusal of the secret means that another editor has taken the port.
  if (offline !== (!response || response.status === 403)) {
    offline = !offline;
    drawBar();
  }
  if (offline) throw { message: "The editor is not running, so nothing was changed." };
  const answer = await response.json();
  if (answer.data) absorb(answer.data);
  if (answer.error) throw answer.error;
  return answer;
}

const ask = (path, query = {}) => request(`${path}?${new URLSearchParams(query)}`);

// Takes in the tables or columns that the server sent. An answer may arrive after a later one.
function absorb(parts) {
  if (parts.status?.revision < data.status.revision || parts.time?.days.length < data.time.days.length) return;
  const revised = parts.status && parts.status.revision !== data.status.revision;
  for (const [key, value] of Object.entries(parts)) {
    if (["day", "meeting", "event", "student"].includes(key)) Object.assign(data[key], value);
    else data[key] = value;
  }
  if (revised) Object.assign(data, { fetched: [], wishes: null, findings: [], blame: [], blocked: [] });
  if (revised || parts.wishes) for (const known of derivations) known.clear();
}

// Resolves to the answer, or to null once `onRefusal` has been told why there is none.
function change(action, details = {}, onRefusal = complain) {
  editsUnderWay++;
  pending = pending.then(async () => {
    const { revision } = data.status;
    try {
      return await request(action, { revision, ...details });
    } catch (error) {
      (data.status.revision === revision ? onRefusal : complain)(error);
      return null;
    } finally {
      editsUnderWay--;
      drawBar();
    }
  });
  return pending;
}

// Makes a change and shows it. `keep` leaves the meeting picked.
async function edit(action, details, { keep = false, onRefusal } = {}) {
  const [before, meeting] = [data.status, picked?.meeting];
  const answer = await change(action, details, onRefusal);
  if (answer) {
    const gain = data.status.soft - before.soft;
    toast(answer.message + (gain ? ` Cost ${signed(gain)}.` : ""));
    if (!keep) picked = null;
  }
  if (answer || data.status.revision !== before.revision) await showRevision();
  if (answer && !keep && meeting !== undefined) focusCard(meeting);
  return answer;
}

function showRevision() {
  showSearch();
  return picked ? pick(picked.meeting) : draw();
}

// Notices another tab's changes, a file changed outside, and the solver's progress.
async function poll() {
  try {
    const { status } = await ask("status", { tab: tabId });
    if (editsUnderWay || status.revision < data.status.revision) return;
    if (status.revision > data.status.revision) {
      await ask("timetable");
      toast("The timetable was changed in another tab, and this one now shows that.");
      showRevision();
    } else if (JSON.stringify(status) !== JSON.stringify(data.status)) {
      data.status = status;
      drawBar();
      showSearch();
    }
  } catch {
    // The bar says that the editor has stopped.
  } finally {
    setTimeout(poll, data.status.search ? POLL_MS / 3 : POLL_MS);
  }
}
