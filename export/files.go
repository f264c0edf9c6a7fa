package export

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/export/internal/report"
	"github.com/turnus-planner/turnus/internal/text/csvtext"
)

// The names of the outputs.
const (
	fileFeed            = "gtfs.zip"
	fileNewIDs          = "new_ids.csv"
	fileBlocks          = "blocks.csv"
	fileCharging        = "charging.csv"
	filePower           = "power.csv"
	fileRotation        = "rotation.csv"
	fileChanges         = "changes.csv"
	fileSummary         = "summary.json"
	fileAudit           = "audit.json"
	fileGeoPackage      = "plan.gpkg"
	fileWorkbook        = "plan.xlsx"
	fileReport          = report.FileName
	fileCompareTable    = "compare.csv"
	fileComparePage     = "compare.html"
	fileStress          = "stress.json"
	fileDesign          = "design.json"
	fileVehicles        = "vehicles.csv"
	filePredictions     = "predictions.csv"
	fileCalibration     = "calibration.json"
	fileCalibrationPage = "calibration.html"
	folderTODS          = "tods/"

	layerBlocks    = "blocks"
	layerLegs      = "legs"
	layerChargers  = "chargers"
	layerDepots    = "depots"
	layerTerminals = "terminals"
	layerSites     = "sites"
)

// outputNames lists every file that Write may put directly into its folder.
func outputNames() []string {
	names := []string{fileFeed, fileNewIDs, fileBlocks, fileCharging, filePower, fileRotation, fileChanges,
		fileSummary, fileAudit, fileGeoPackage, fileWorkbook, fileReport}
	for _, layer := range []string{layerBlocks, layerLegs, layerChargers, layerDepots, layerTerminals} {
		names = append(names, layer+".geojson")
	}
	return names
}

// earlierOutputs lists what the last run says it wrote into dir. A user's own file of the
// same name is not on that list, and a name that we never write is taken off it.
func earlierOutputs(dir string) []string {
	var names []string
	for _, index := range []string{fileSummary, fileAudit} {
		var earlier struct{ Files []string }
		text, err := os.ReadFile(filepath.Join(dir, index))
		if err == nil && json.Unmarshal(text, &earlier) == nil {
			names = append(names, earlier.Files...)
		}
	}
	names = slices.DeleteFunc(names, func(name string) bool {
		folder, file := path.Split(name)
		isTODS := folder == folderTODS && strings.HasSuffix(file, ".txt") && !strings.Contains(file, `\`)
		return !isTODS && !slices.Contains(outputNames(), name)
	})
	if hasStress(dir) {
		names = append(names, fileStress)
	}
	return names
}

func hasFile(dir, name string) bool {
	_, err := os.Stat(filepath.Join(dir, name))
	return err == nil
}

// droppedScenarios lists the outputs below dir of the last comparison's scenarios, other than
// those that have a plan now.
func droppedScenarios(dir string, now []Scenario) []string {
	text, err := os.ReadFile(filepath.Join(dir, fileCompareTable))
	if err != nil {
		return nil
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil || len(rows) == 0 || !slices.Contains(rows[0], "folder") {
		return nil
	}
	var names []string
	for _, row := range rows[1:] {
		folder := filepath.Clean(csvtext.Restore(row[slices.Index(rows[0], "folder")]))
		planned := func(s Scenario) bool { return s.Plan != nil && filepath.Clean(s.Folder) == folder }
		if folder == "." || !filepath.IsLocal(folder) || slices.ContainsFunc(now, planned) {
			continue
		}
		for _, name := range earlierOutputs(filepath.Join(dir, folder)) {
			names = append(names, path.Join(filepath.ToSlash(folder), name))
		}
	}
	return names
}
