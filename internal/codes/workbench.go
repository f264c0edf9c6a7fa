package codes

import "github.com/turnus-planner/turnus/model"

// The workbench.
const (
	// error: A trip or a block of a move does not exist or is locked, or there is nothing to undo.
	BadMove model.Code = "bad_move"
	// error: A request is malformed, too large, or names something that the project does not have.
	BadRequest model.Code = "bad_request"
	// error: `serve` cannot listen at its address, or cannot use the folder, which another may be serving.
	CannotServe model.Code = "cannot_serve"
	// error: Another tab or program has changed what a request was about to change.
	ChangedMeanwhile model.Code = "changed_meanwhile"
	// error: A request has a foreign `Host` or `Origin`, or lacks the token.
	NotAllowed model.Code = "not_allowed"
	// error: A setting or a link leads out of the project's folder.
	OutsideProject model.Code = "outside_project"
	// error: A job is using the scenario's store, or the queue is full.
	WorkbenchBusy model.Code = "workbench_busy"
)
