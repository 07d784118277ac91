#pragma once

#include "../ReceiveStream.hpp"
#include "DeviceClock.hpp"
#include "StatusQueue.hpp"

// A driver's receive side: what its link and its buffers lose, and how much of that it admits.
class BufferedReceiver
{
public:
    BufferedReceiver(const Options &options, const Tuning &tuning, StreamRules rules, uint64_t device,
                     DeviceClock &clock);
    ~BufferedReceiver();

    void run(bool on);
    bool isRunning() const { return air.isActive(); }
    int read(void *output, size_t asked, int &flags, long long &timeNs, double deadline);

    const StreamRules rules;
    StatusQueue status;

private:
    int deliver(void *output, size_t asked, long long &timeNs, double deadline);
    bool discardLost(double deadline);
    void countLinkLoss(size_t delivered);

    const Options &options;
    const Tuning &tuning;
    DeviceClock &clock;
    ReceiveStream air;
    std::vector<Sample> scratch;
    double lastRead = 0;
    size_t inPacket = 0;
    double packetsOwed = 0;
    size_t samplesLost = 0;
};
