import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./taktwerk.js";

/** Line 1 runs from stop 1 over 2 to 3, and line 2 from 2 to 4. The times give a total travel time of 10 * 12 + 2 * 29. */
const TIMPASS_FILES = {
  "Config.csv": '# config_key; value\nptn_name; "Fork"\nperiod_length; 20\nean_change_penalty; 5\n',
  "Events.csv": `# event_id; type; stop_id; line_id; line_direction; line_freq_repetition
1; "departure"; 1; 1; >; 1\n2; "arrival"; 2; 1; >; 1\n3; "departure"; 2; 1; >; 1\n4; "arrival"; 3; 1; >; 1
5; "departure"; 2; 2; >; 1\n6; "arrival"; 4; 2; >; 1\n`,
  "Activities.csv": `# activity_index; type; from_event; to_event; lower_bound; upper_bound
1; "drive"; 1; 2; 5; 6\n2; "wait"; 2; 3; 1; 3\n3; "drive"; 3; 4; 5; 6\n4; "drive"; 5; 6; 4; 4
5; "change"; 2; 5; 2; 21\n6; "headway"; 1; 5; 0; 19\n`,
  "OD.csv": "# origin; destination; customers\n1; 3; 10\n1; 4; 2\n4; 1; 7\n",
  "Timetable.csv": "1; 15\n2; 0\n3; 2\n4; 7\n5; 15\n6; 19\n",
};

/** A small TimPassLib instance in a scratch folder. `edit` gets each file's text and name, and drops it with `undefined`. */
export function timPassFolder(edit = (text) => text) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(TIMPASS_FILES)) {
    const content = edit(text, name);
    if (content !== undefined) writeFileSync(join(folder, name), content);
  }
  return folder;
}
