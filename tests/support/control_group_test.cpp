#include "sketchlab/support/control_group.h"

#include <gmock/gmock.h>

#include <map>

#include "sketchlab/support/file_io.h"

namespace sketchlab {
namespace {

constexpr const char* kV2Mount =
    "35 24 0:30 / /sys/fs/cgroup rw,nosuid shared:9 - cgroup2 cgroup2 rw\n";
constexpr const char* kV1Mounts =
    "30 24 0:26 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n"
    "31 24 0:27 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
    "32 24 0:28 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n";
constexpr const char* kV1NoLimit = "9223372036854771712\n";

// The files lie under /sys/fs/cgroup.
double limit_of(const std::string& mounts, const std::string& groups,
                const std::map<std::string, std::string>& files) {
  const TemporaryFolder root;
  const auto add = [&](const std::filesystem::path& path, const std::string& text) {
    create_folder(root.path() / path.parent_path());
    write_file(root.path() / path, text);
  };
  add("proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n" + mounts);
  add("proc/self/cgroup", groups);
  for (const auto& [path, text] : files) add("sys/fs/cgroup/" + path, text);
  return control_group_limit(root.path());
}

TEST(ControlGroup, TheLeastLimitOfTheAncestorsHolds) {
  EXPECT_EQ(limit_of(kV2Mount, "0::/slurm/job:7/step/task\n",
                     {{"slurm/memory.max", "9000\n"},
                      {"slurm/job:7/memory.max", "4000\n"},
                      {"slurm/job:7/step/memory.max", "6000\n"},
                      {"slurm/job:7/step/task/memory.max", "max\n"},
                      {"slurm/job:8/memory.max", "1000\n"}}),
            4000);
}

TEST(ControlGroup, VersionOneIsReadFromItsMemoryController) {
  EXPECT_EQ(limit_of(kV1Mounts, "5:cpu,cpuacct:/other\n4:memory:/job/step\n0::/\n",
                     {{"memory/memory.limit_in_bytes", kV1NoLimit},
                      {"memory/other/memory.limit_in_bytes", "1000\n"},
                      {"memory/job/memory.limit_in_bytes", "5000\n"},
                      {"memory/job/step/memory.limit_in_bytes", kV1NoLimit}}),
            5000);
}

TEST(ControlGroup, AContainerHasItsOwnGroupAtTheMountPoint) {
  EXPECT_EQ(limit_of(kV2Mount, "0::/\n", {{"memory.max", "3000\n"}}), 3000);
  const char* mount =
      "32 24 0:28 /box/a\\040b /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n";
  const std::map<std::string, std::string> files{{"memory/memory.limit_in_bytes", "2000\n"}};
  EXPECT_EQ(limit_of(mount, "4:memory:/box/a b\n", files), 2000);
  EXPECT_EQ(limit_of(mount, "4:memory:/box/other\n", files), HUGE_VAL);
}

TEST(ControlGroup, WithoutALimitThereIsNone) {
  EXPECT_EQ(limit_of("", "", {}), HUGE_VAL);
  EXPECT_EQ(limit_of(kV2Mount, "0::/a\n", {{"a/memory.max", "max\n"}}), HUGE_VAL);
  EXPECT_EQ(limit_of(kV1Mounts, "4:memory:/\n", {{"memory/memory.limit_in_bytes", kV1NoLimit}}),
            HUGE_VAL);
}

}  // namespace
}  // namespace sketchlab
