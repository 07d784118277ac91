#pragma once

#include <atomic>
#include <complex>
#include <cstdint>
#include <string>

using Sample = std::complex<float>;

// The air: a file that every device maps. Each transmitter writes to a lane of its own, and each receiver has a seat
// that says how far it has read in every lane. A transmitter waits for the slowest receiver, so a busy machine slows
// the air down instead of losing samples.
class Medium
{
public:
    static constexpr int places = 8;
    static constexpr uint64_t laneLength = 1 << 18;

    // The interpolator's length. A burst is followed by this many samples of silence, which push its end through.
    static constexpr int taps = 32;

    // Samples that a transmitter spares behind the slowest receiver, for interpolators longer than that.
    static constexpr int history = 1024;

    static constexpr double filterStepHz = 5e3;

    struct Lane
    {
        std::atomic<uint64_t> written;
        std::atomic<uint64_t> device;
        std::atomic<double> carrierHz;
        std::atomic<double> sampleRate;
        std::atomic<bool> inBurst;
        std::atomic<bool> repeatsLast;
        // The analogue filter: its corner in steps of filterStepHz, or 0 for none, and its centre above the carrier.
        // Both lie in what would be padding, so the file keeps its size and its version.
        std::atomic<uint16_t> filterCorner;
        Sample ring[laneLength];
        std::atomic<float> filterCentreHz;
    };

    struct Seat
    {
        std::atomic<bool> taken;
        std::atomic<uint64_t> oldestNeeded[places];
    };

    enum class Kind { Lane, Seat };

    // Claims a free lane or seat. The claim is a file lock, so it ends with the process, however that dies.
    Medium(const std::string &path, Kind kind);
    ~Medium();
    Medium(const Medium &) = delete;
    Medium &operator=(const Medium &) = delete;

    int claimed() const { return place; }
    bool isHeldByAnother(Kind kind, int index) const;
    Lane &lane(int index) const { return shared->lanes[index]; }
    Seat &seat(int index) const { return shared->seats[index]; }

private:
    struct Shared
    {
        std::atomic<uint64_t> version;
        Seat seats[places];
        Lane lanes[places];
    };

    void attach(Kind kind);
    void detach();

    int file;
    int place = 0;
    Shared *shared = nullptr;
};
