// A peer built on Ableton's own library (Debian's ableton-link-dev), for the tests to play with. It is never shipped.
// link-peer BPM: reads "tempo BPM", "play" and "stop" lines, and ends with its input. Twenty times a second it prints
// {"time": CLOCK_MONOTONIC seconds, "tempo", "beat", "peers", "playing", "changeBeat": where it starts or stops}.
// Beats are counted so that bars of four begin on multiples of 4.
#include <ableton/Link.hpp>
#include <atomic>
#include <cstdio>
#include <iostream>
#include <thread>

static double monotonic() {
  timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int, char** argv) {
  ableton::Link link(std::stod(argv[1]));
  link.enableStartStopSync(true);
  link.enable(true);
  std::atomic<bool> open{true};
  std::thread orders([&] {
    for (std::string word; std::cin >> word;) {
      auto state = link.captureAppSessionState();
      const auto now = link.clock().micros();
      double bpm;
      if (word == "tempo" && std::cin >> bpm) state.setTempo(bpm, now);
      else state.setIsPlaying(word == "play", now);
      link.commitAppSessionState(state);
    }
    open = false;
  });
  for (; open; std::this_thread::sleep_for(std::chrono::milliseconds(50))) {
    const auto state = link.captureAppSessionState();
    const double before = monotonic();
    const auto now = link.clock().micros();
    // Interrupted between the two clocks, the reading would be wrong.
    if (monotonic() - before > 20e-6) continue;
    std::printf("{\"time\":%.6f,\"tempo\":%.4f,\"beat\":%.6f,\"peers\":%zu,\"playing\":%s,\"changeBeat\":%.6f}\n",
                before, state.tempo(), state.beatAtTime(now, 4), link.numPeers(),
                state.isPlaying() ? "true" : "false", state.beatAtTime(state.timeForIsPlaying(), 4));
    std::fflush(stdout);
  }
  orders.join();
}
