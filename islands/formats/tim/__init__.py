"""The post-enrolment benchmarks: `.tim` problems and `.sln` solutions."""
