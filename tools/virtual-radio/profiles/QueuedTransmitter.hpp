#pragma once

#include "../TransmitStream.hpp"
#include "DeviceClock.hpp"
#include "StatusQueue.hpp"

// A driver's transmit queue. Writes fill packets, and a thread puts each on the air when its time has come.
class QueuedTransmitter
{
public:
    QueuedTransmitter(const Options &options, const Tuning &tuning, StreamRules rules, uint64_t device,
                      DeviceClock &clock);
    ~QueuedTransmitter();

    int write(const void *input, size_t count, int flags, long long timeNs, double deadline);

    // For the thread that writes.
    size_t roomInPacket() const { return rules.packet - open.samples.size(); }

    // Sends a partly filled packet.
    void flush();

    // Starts or stops the queue, which loses what it holds. A stopped queue takes samples and sends none.
    void run(bool on);
    bool isRunning() const { return running; }

    const StreamRules rules;
    StatusQueue status;

private:
    struct Packet
    {
        std::vector<Sample> samples;
        bool timed = false;
        bool endsBurst = false;

        // When it starts, on the radio's clock.
        double startNs = 0;

        // When it would start on the wall clock, if the air never had to wait for a receiver.
        double dueSeconds = 0;
    };

    using Hold = std::unique_lock<std::mutex>;

    double durationNs(size_t samples) const { return samples * 1e9 / tuning.sampleRate; }
    double wallSeconds(double nanoseconds) const { return nanoseconds * 1e-9 / std::max(options.speed, 1.0); }
    void append(const void *input, size_t offset, size_t count);
    void commit();
    void schedule(Packet &packet);

    void work();
    void awaitPacket(Hold &hold);
    bool isDue(Hold &hold, const Packet &packet);
    void send(const Packet &packet);
    void radiate(const Sample *samples, size_t count, int flags);

    const Options &options;
    const Tuning &tuning;
    DeviceClock &clock;
    TransmitStream air;

    std::mutex lock;
    std::condition_variable filled, emptied;
    std::deque<Packet> queue;
    std::vector<std::vector<Sample>> spare;
    Packet open;
    bool burstQueued = false;
    double queuedUntilNs = 0;
    double queuedUntilSeconds = 0;
    std::atomic<bool> running{false};
    std::atomic<bool> stopping{false};
    bool closed = false;

    // Only the thread uses these.
    bool burstOnAir = false;
    bool airIsStuck = false;
    double sentUntilNs = 0;
    std::vector<Sample> silence;

    std::thread worker;
};
