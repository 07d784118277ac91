#include "UhdDevice.hpp"

#include <utility>

namespace
{
double clipped(double value, const SoapySDR::Range &range)
{
    return std::clamp(value, range.minimum(), range.maximum());
}

// UHD counts the receive mixer's frequency downwards from the oscillator, and the transmit mixer's upwards.
double mixerSign(int direction)
{
    return direction == SOAPY_SDR_RX ? -1 : 1;
}
}

void UhdDevice::setHardwareTime(long long timeNs, const std::string &what)
{
    if (what != "CMD")
        clock.set(timeNs);
}

double UhdDevice::getGain(int direction, size_t channel) const
{
    double sum = 0;
    for (const auto &stage : at(direction, channel).stageDb)
        sum += stage;
    return sum;
}

// gain_group.cpp: the ranges add up, and the finest step counts.
SoapySDR::Range UhdDevice::getGainRange(int direction, size_t channel) const
{
    double most = 0, step = INFINITY;
    for (const std::string &name : listGains(direction, channel))
    {
        const SoapySDR::Range range = getGainRange(direction, channel, name);
        most += range.maximum();
        step = std::min(step, range.step());
    }
    return {0, most, step};
}

SoapySDR::RangeList UhdDevice::getSampleRateRange(int, size_t) const
{
    SoapySDR::RangeList points;
    for (double rate : hostRates())
        points.emplace_back(rate, rate);
    return points;
}

// make_overall_tune_range: the digital mixer reaches a little past the oscillator.
SoapySDR::RangeList UhdDevice::getFrequencyRange(int direction, size_t channel) const
{
    const double reach = std::min(tickRate.load(), getBandwidth(direction, channel)) / 2;
    return {{oscillatorRange().minimum() - reach, oscillatorRange().maximum() + reach}};
}

SoapySDR::RangeList UhdDevice::getFrequencyRange(int direction, size_t channel, const std::string &name) const
{
    return name == "BB" ? SoapySDR::RangeList{{-tickRate / 2, tickRate / 2}} : getFrequencyRange(direction, channel);
}

// tune_xx_subdev_and_dsp: nothing is refused. The mixer makes up the rest, and wraps at half the master clock.
void UhdDevice::setFrequency(int direction, size_t channel, double hertz, const SoapySDR::Kwargs &args)
{
    const double target = clipped(hertz, getFrequencyRange(direction, channel)[0]);
    tuneOscillator(direction, hertz + number(args, "OFFSET", 0, -1e10, 1e10));
    Channel &settings = change(direction, channel);
    settings.basebandHz = std::remainder(target - settings.rfHz, tickRate);
}

void UhdDevice::setFrequency(int direction, size_t channel, const std::string &name, double hertz,
                             const SoapySDR::Kwargs &)
{
    if (name == "RF")
        tuneOscillator(direction, hertz);
    if (name == "BB")
        change(direction, channel).basebandHz = mixerSign(direction) * std::clamp(hertz, -tickRate / 2, tickRate / 2);
}

double UhdDevice::getFrequency(int direction, size_t channel) const
{
    return at(direction, channel).rfHz + at(direction, channel).basebandHz;
}

double UhdDevice::getFrequency(int direction, size_t channel, const std::string &name) const
{
    const Channel &settings = at(direction, channel);
    return name == "RF" ? settings.rfHz.load() : mixerSign(direction) * settings.basebandHz;
}

// The frame sizes and counts are listed here, but UHD reads them only from the device's arguments.
SoapySDR::ArgInfoList UhdDevice::getStreamArgsInfo(int direction, size_t) const
{
    const std::string side = direction == SOAPY_SDR_RX ? "recv" : "send";
    SoapySDR::ArgInfoList list;
    for (const std::string &key : Names{"spp", "WIRE", "peak", side + "_frame_size", "num_" + side + "_frames"})
        list.emplace_back().key = key;
    return list;
}

SoapySDR::Stream *UhdDevice::setupStream(int direction, const std::string &format, const std::vector<size_t> &channels,
                                         const SoapySDR::Kwargs &args)
{
    if (direction == SOAPY_SDR_TX)
        transmitter.reset();
    SoapySDR::Stream *stream = ProfileDevice::setupStream(direction, format, channels, args);
    if (direction == SOAPY_SDR_TX)
        transmitter->run(true);
    return stream;
}

// The transmit queue belongs to the device, and plays on without its stream.
void UhdDevice::closeStream(SoapySDR::Stream *stream)
{
    if (isReceive(stream))
        receiver.reset();
}

int UhdDevice::activateStream(SoapySDR::Stream *stream, int, long long, size_t)
{
    requirePresence();
    if (isReceive(stream))
        receiver->run(true);
    return 0;
}

int UhdDevice::deactivateStream(SoapySDR::Stream *stream, int, long long)
{
    if (isReceive(stream))
        receiver->run(false);
    return 0;
}

int UhdDevice::writeStream(SoapySDR::Stream *stream, const void *const *buffers, size_t count, int &flags,
                           long long timeNs, long timeoutUs)
{
    int given = std::exchange(flags, 0);
    if (count > 0)
        return ProfileDevice::writeStream(stream, buffers, count, given, timeNs, timeoutUs);

    // An empty call sends one zero, which carries its flags, and then looks like a timeout.
    const Sample zero;
    const void *const padding[] = {&zero};
    ProfileDevice::writeStream(stream, padding, 1, given, timeNs, timeoutUs);
    return SOAPY_SDR_TIMEOUT;
}

int UhdDevice::readStreamStatus(SoapySDR::Stream *stream, size_t &channelMask, int &flags, long long &timeNs,
                                long timeoutUs)
{
    return isReceive(stream) ? SOAPY_SDR_NOT_SUPPORTED
                             : ProfileDevice::readStreamStatus(stream, channelMask, flags, timeNs, timeoutUs);
}

StreamRules UhdDevice::packetRules(size_t packet, size_t queuedPackets)
{
    StreamRules rules;
    rules.mtu = rules.packet = packet;
    rules.queuedPackets = queuedPackets;
    rules.status = StreamRules::Status::Events;
    rules.hasTime = true;
    return rules;
}

double UhdDevice::bytesPerSample(const SoapySDR::Kwargs &streamArgs)
{
    const std::string wire = streamArgs.count("WIRE") != 0 ? streamArgs.at("WIRE") : "sc16";
    return 2 + indexOf({"sc8", "sc12", "sc16"}, wire);
}

double UhdDevice::nearestRate(double rate) const
{
    double nearest = 0;
    for (double offered : hostRates())
        nearest = nearest == 0 || std::abs(offered - rate) < std::abs(nearest - rate) ? offered : nearest;
    return nearest;
}

// get_host_rates of the DSP cores: a divider past 128 must be even, and past 256 a multiple of 4.
std::vector<double> UhdDevice::hostRates() const
{
    std::vector<double> rates;
    for (int divider = 512; divider >= leastDivider(); divider -= 1 + (divider > 128) + 2 * (divider > 256))
        rates.push_back(tickRate / divider);
    return rates;
}

void UhdDevice::tuneOscillator(int direction, double hertz)
{
    forEachChannel(direction, [&](Channel &channel) { channel.rfHz = clipped(hertz, oscillatorRange()); });
}
