# Release packages in dist/. docs/install.md says what each holds.

.PHONY: dist dist-check

dist: build-tools highs
	sh tools/packaging/dist.sh $(VERSION) $(HIGHS_DIR)

# Unpacks the packages away from the checkout and plans the demo with each, by command and in the workbench.
dist-check: dist
	sh tools/packaging/check.sh
