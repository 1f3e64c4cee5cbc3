//! What the frame costs, in all and by label.

use nds_gx::gx::RamCount;
use nds_gx::hw::TICKS_PER_FRAME;
use nds_gx::reference::{Budget, StoredFrame};
use serde_json::{Value, json};

use super::table::Table;

const COLUMNS: [&str; 6] = [
    "Calls",
    "Polygons sent",
    "Polygons stored",
    "Vertices stored",
    "FIFO words",
    "Cycles",
];

/// One row for the frame, then one for each label, with its calls under one parent added up.
pub fn table(frame: &StoredFrame) -> Value {
    let mut paths = Table::default();
    let mut rows = vec![(Vec::new(), "The whole frame", 0, costs(&frame.budget()))];
    // The rows of the open labels.
    let mut path = Vec::new();
    for label in frame.labels() {
        path.truncate(label.depth());
        let row = 1 + paths.index_of((path.last().copied(), label.name()));
        path.push(row);
        if row == rows.len() {
            rows.push((
                path.clone(),
                label.name(),
                label.commands().start,
                [0; COLUMNS.len()],
            ));
        }
        for (sum, cost) in rows[row].3.iter_mut().zip(costs(&label.budget())) {
            *sum += cost;
        }
    }
    rows.sort();
    let rows = rows.iter().map(|(path, name, command, costs)| {
        json!({ "name": name, "depth": path.len(), "command": command, "costs": costs })
    });
    let spans = frame.labels().iter();
    let spans =
        spans.map(|label| json!([label.commands().start, label.commands().end, label.name()]));
    let ram = RamCount::CAPACITY;
    json!({
        "columns": COLUMNS,
        "limits": [null, null, ram.polygons, ram.vertices, null, TICKS_PER_FRAME],
        "rows": rows.collect::<Value>(),
        "labels": spans.collect::<Value>(),
        "summary": frame.budget().to_string(),
    })
}

fn costs(budget: &Budget) -> [u64; COLUMNS.len()] {
    let stored = budget.stored;
    [
        1,
        budget.polygons_sent,
        stored.polygons.into(),
        stored.vertices.into(),
        budget.fifo_words,
        budget.cycles,
    ]
}
