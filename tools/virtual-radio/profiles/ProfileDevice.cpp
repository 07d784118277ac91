#include "ProfileDevice.hpp"

#include <SoapySDR/Logger.hpp>

namespace
{
// The link budget, which is ours and no radio's. Noise is stated at this receive gain.
constexpr double referenceReceiveGainDb = 30;
constexpr double transmitLevelAtNoGainDb = 14;

// Real drivers pass over arguments that they do not know. These do not even get a warning.
const Names usualArguments = {"type",
                              "product",
                              "name",
                              "addr",
                              "module",
                              "media",
                              "device",
                              "uri",
                              "hostname",
                              "master_clock_rate",
                              "num_recv_frames",
                              "num_send_frames",
                              "recv_frame_size",
                              "send_frame_size",
                              "recv_buff_size",
                              "send_buff_size",
                              "rxBufferLength",
                              "txBufferLength"};

// Ports for calibration and loopback lead to no connector.
const Names internalPorts = {"NONE", "LB1", "LB2", "CAL"};

bool contains(const Names &names, const std::string &name)
{
    return std::find(names.begin(), names.end(), name) != names.end();
}
}

ProfileDevice::ProfileDevice(const SoapySDR::Kwargs &args, size_t channelCount, FrontEnd receive, FrontEnd transmit)
    : SharedDevice(args), serial(args.count("serial") != 0 ? args.at("serial") : "virtual"), clock(options.speed),
      channelCount(channelCount), frontEnds{transmit, receive}
{
    for (const auto &[key, value] : options.driverArguments)
    {
        if (!contains(usualArguments, key))
            SoapySDR::log(SOAPY_SDR_WARNING, "the " + options.profile + " profile ignores the argument '" + key + "'");
    }
    for (int direction : {SOAPY_SDR_TX, SOAPY_SDR_RX})
    {
        for (size_t channel = 0; channel < channelCount; channel++)
            ProfileDevice::setAntenna(direction, channel, frontEnds[direction].firstAntenna);
    }
}

void ProfileDevice::setAntenna(int direction, size_t channel, const std::string &name)
{
    change(direction, channel).antenna = indexOf(frontEnds[direction].antennas, name);
    updateLevel(direction, channel);
}

std::string ProfileDevice::getAntenna(int direction, size_t channel) const
{
    return frontEnds[direction].antennas[at(direction, channel).antenna];
}

Names ProfileDevice::listGains(int direction, size_t) const
{
    Names names;
    for (const Stage &stage : frontEnds[direction].stages)
        names.push_back(stage.name);
    return names;
}

SoapySDR::Range ProfileDevice::getGainRange(int direction, size_t, const std::string &name) const
{
    return frontEnds[direction].stages[indexOf(listGains(direction, 0), name)].range;
}

double ProfileDevice::getGain(int direction, size_t channel, const std::string &name) const
{
    return at(direction, channel).stageDb[indexOf(listGains(direction, 0), name)];
}

bool ProfileDevice::getDCOffsetMode(int direction, size_t channel) const
{
    return hasDCOffsetMode(direction, channel) && at(direction, channel).removesDc;
}

std::string ProfileDevice::getNativeStreamFormat(int direction, size_t, double &fullScale) const
{
    fullScale = nativeFullScale(direction);
    return "CS16";
}

SoapySDR::Stream *ProfileDevice::setupStream(int direction, const std::string &format,
                                             const std::vector<size_t> &channels, const SoapySDR::Kwargs &args)
{
    if (channels.size() > 1)
        throw std::runtime_error("a profile streams one channel at a time");
    if (direction == SOAPY_SDR_RX ? bool(receiver) : bool(transmitter))
        throw std::runtime_error("the stream is open already");

    const size_t channel = channels.empty() ? 0 : channels[0];
    const Tuning &tuning = change(direction, channel);
    StreamRules rules = rulesFor(direction, channel, args);
    rules.integerScale = indexOf(getStreamFormats(direction, channel), format) == 0 ? 0 : nativeFullScale(direction);
    if (direction == SOAPY_SDR_RX)
    {
        receiver = std::make_unique<BufferedReceiver>(options, tuning, rules, identity, clock);
        return reinterpret_cast<SoapySDR::Stream *>(&receiver);
    }
    transmitter = std::make_unique<QueuedTransmitter>(options, tuning, rules, identity, clock);
    return reinterpret_cast<SoapySDR::Stream *>(&transmitter);
}

void ProfileDevice::closeStream(SoapySDR::Stream *stream)
{
    if (isReceive(stream))
        receiver.reset();
    else
        transmitter.reset();
}

size_t ProfileDevice::getStreamMTU(SoapySDR::Stream *stream) const
{
    return isReceive(stream) ? receiver->rules.mtu : transmitter->rules.mtu;
}

int ProfileDevice::readStream(SoapySDR::Stream *, void *const *buffers, size_t count, int &flags, long long &timeNs,
                              long timeoutUs)
{
    requirePresence();
    return receiver->read(buffers[0], count, flags, timeNs, secondsNow() + timeoutUs * 1e-6);
}

int ProfileDevice::writeStream(SoapySDR::Stream *, const void *const *buffers, size_t count, int &flags,
                               long long timeNs, long timeoutUs)
{
    requirePresence();
    return transmitter->write(buffers[0], count, flags, timeNs, secondsNow() + timeoutUs * 1e-6);
}

int ProfileDevice::readStreamStatus(SoapySDR::Stream *stream, size_t &channelMask, int &flags, long long &timeNs,
                                    long timeoutUs)
{
    channelMask = 1;
    return (isReceive(stream) ? receiver->status : transmitter->status).read(flags, timeNs, timeoutUs);
}

double ProfileDevice::number(const SoapySDR::Kwargs &args, const std::string &key, double otherwise, double lowest,
                             double highest)
{
    return args.count(key) != 0 ? Options::parseNumber(key, args.at(key), lowest, highest) : otherwise;
}

ProfileDevice::Channel &ProfileDevice::change(int direction, size_t channel)
{
    requirePresence();
    return channels[direction][checked(channel)];
}

void ProfileDevice::setStage(int direction, size_t channel, const std::string &name, double decibels)
{
    change(direction, channel).stageDb[indexOf(listGains(direction, 0), name)] = decibels;
    updateLevel(direction, channel);
}

size_t ProfileDevice::checked(size_t channel) const
{
    if (channel >= channelCount)
        throw std::out_of_range("channel " + std::to_string(channel) + " is out of range");
    return channel;
}

void ProfileDevice::updateLevel(int direction, size_t channel)
{
    Channel &settings = change(direction, channel);
    double level = direction == SOAPY_SDR_RX ? -referenceReceiveGainDb : transmitLevelAtNoGainDb;
    for (const auto &stage : settings.stageDb)
        level += stage;
    settings.gainDb = contains(internalPorts, ProfileDevice::getAntenna(direction, channel)) ? -300 : level;
}
