#include "BufferedReceiver.hpp"

BufferedReceiver::BufferedReceiver(const Options &options, const Tuning &tuning, StreamRules rules, uint64_t device,
                                   DeviceClock &clock)
    : rules(rules), status(rules.status), options(options), tuning(tuning), clock(clock),
      air(options, tuning, Format::Cf32, device, clock.receivedNs), scratch(options.mtu())
{
}

BufferedReceiver::~BufferedReceiver()
{
    run(false);
}

void BufferedReceiver::run(bool on)
{
    if (on)
        air.activate();
    else
        air.deactivate();
    clock.followReceiver(on);
    lastRead = secondsNow();
    packetsOwed = inPacket = samplesLost = 0;
}

int BufferedReceiver::read(void *output, size_t asked, int &flags, long long &timeNs, double deadline)
{
    if (!isRunning())
    {
        std::this_thread::sleep_for(std::chrono::duration<double>(deadline - secondsNow()));
        return SOAPY_SDR_TIMEOUT;
    }

    const double unread = (secondsNow() - lastRead) * tuning.sampleRate * options.speed;
    if (options.realTime)
        samplesLost += std::max(unread - rules.queuedPackets * rules.packet, 0.0);

    long long firstNs = 0;
    int result;
    while ((result = deliver(output, asked, firstNs, deadline)) == SOAPY_SDR_OVERFLOW)
    {
        status.report(result, clock.now());
        if (rules.status == StreamRules::Status::Events)
            break;
    }

    lastRead = secondsNow();
    if (rules.hasTime)
    {
        flags = result > 0 ? SOAPY_SDR_HAS_TIME : 0;
        timeNs = firstNs;
    }
    return result;
}

int BufferedReceiver::deliver(void *output, size_t asked, long long &timeNs, double deadline)
{
    if (samplesLost > 0)
        return discardLost(deadline) ? SOAPY_SDR_OVERFLOW : SOAPY_SDR_TIMEOUT;

    const bool linkIsSlow = tuning.sampleRate > rules.linkRate;
    const size_t most = linkIsSlow ? std::min(asked, rules.packet - inPacket) : asked;
    int flags;
    const int count = air.read(rules.integerScale > 0 ? scratch.data() : output, most, flags, timeNs, deadline);
    const float *levels = reinterpret_cast<const float *>(scratch.data());
    for (int i = 0; rules.integerScale > 0 && i < 2 * count; i++)
        static_cast<int16_t *>(output)[i] = rounded(levels[i] * rules.integerScale);
    if (linkIsSlow && count > 0)
        countLinkLoss(count);
    return count;
}

bool BufferedReceiver::discardLost(double deadline)
{
    while (samplesLost > 0)
    {
        int flags;
        long long timeNs;
        const int count = air.read(scratch.data(), samplesLost, flags, timeNs, deadline);
        if (count == SOAPY_SDR_TIMEOUT)
            return false;
        samplesLost -= std::max(count, 0);
    }
    return true;
}

// A slow link loses whole packets.
void BufferedReceiver::countLinkLoss(size_t delivered)
{
    inPacket = (inPacket + delivered) % rules.packet;
    if (inPacket == 0)
    {
        double whole;
        packetsOwed = std::modf(packetsOwed + tuning.sampleRate / rules.linkRate - 1, &whole);
        samplesLost += whole * rules.packet;
    }
}
