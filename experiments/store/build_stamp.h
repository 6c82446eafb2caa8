// Defined in a file that cmake/build_stamp.cmake writes at each build.
#pragma once

namespace sketchlab::build_stamp {

extern const char* const kVersion;
extern const char* const kCommit;        // "unknown" outside a git checkout
extern const char* const kSourceDigest;  // of the program's source, committed or not
extern const char* const kSourceFolder;
extern const char* const kDataFromProgram;  // the installed data folder, relative to the program's
extern const char* const kCompiler;
extern const char* const kLibraries;  // a JSON object of names and versions

}  // namespace sketchlab::build_stamp
