import { groupBy } from "../../common/collections.js";
import { findClash, type Passage, trackPassages } from "../../evaluation/passages.js";
import type { Link } from "../../scenario/scenario.js";
import type { Timetable } from "../../scenario/timetable.js";
import { listOf, type Warning } from "../warning.js";

/**
 * Gives each link as many tracks as the times need, in the document of the timetable's scenario. Each direction has
 * tracks of its own, counted from its side, since times alone cannot tell a single track from a quiet double one.
 */
export function inferTracks(timetable: Timetable, warnings: Warning[]): void {
  const { document } = timetable.scenario;
  for (const [link, sides] of groupBy(trackPassages(timetable), (track) => track.link)) {
    const passages = sides.flatMap((side) => side.passages);
    const [forward, backward] = [true, false].map((way) =>
      spread(
        passages.filter((each) => each.forward === way),
        link,
      ),
    );
    const tracks = forward.length + backward.length;
    if (tracks === link.tracks) continue;

    document.links[link.index].tracks = tracks;
    const sideTracks = [
      ...forward.slice(1).map((trains, index) => ({ trains, track: index + 2 })),
      ...backward.slice(1).map((trains, index) => ({ trains, track: tracks - index - 1 })),
    ];
    for (const { trains, track } of sideTracks) {
      for (const { line, to } of trains) {
        document.lines[line.index].itineraries[line.itineraries.indexOf(to.itinerary)].calls[to.index].track = track;
      }
    }
    const moved = new Set(sideTracks.flatMap(({ trains }) => trains.map(({ line }) => line.code)));
    const message = `The link ${link.code} got ${tracks} tracks: on two, ${listOf(moved)} would overtake or follow too closely.`;
    warnings.push({ code: "TRACKS_ADDED", message });
  }
}

/** Colours the graph of clashes, first fit. Quicker trains come first, so that trains of a speed stay together. */
function spread(passages: Passage[], link: Link): Passage[][] {
  const duration = (passage: Passage): number => passage.leaveSeconds - passage.enterSeconds;
  const tracks: Passage[][] = [[]];
  for (const passage of passages.toSorted((a, b) => duration(a) - duration(b))) {
    const free = tracks.find((track) => track.every((other) => !findClash(passage, other, link)));
    if (free) free.push(passage);
    else tracks.push([passage]);
  }
  return tracks;
}
