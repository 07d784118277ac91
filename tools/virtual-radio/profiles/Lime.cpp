// A LimeSDR-USB, after SoapyLMS7, lms7_device.cpp, Streamer.cpp and fifo.h of LimeSuite 22.09.1.

#include "LimeGains.hpp"
#include "ProfileDevice.hpp"

namespace
{
class Lime : public ProfileDevice
{
public:
    explicit Lime(const SoapySDR::Kwargs &args) : ProfileDevice(args, 2, receiveSide(), transmitSide())
    {
        for (int direction : {SOAPY_SDR_TX, SOAPY_SDR_RX})
        {
            forEachChannel(direction,
                           [](Channel &channel)
                           {
                               channel.rfHz = 1.2e9;
                               channel.sampleRate = 10e6;
                               channel.bandwidthHz = -1;
                           });
            for (size_t channel = 0; channel < 2; channel++)
                setGain(direction, channel, direction == SOAPY_SDR_RX ? 32 : 0);
        }
    }

    std::string getDriverKey() const override { return "FX3"; }
    std::string getHardwareKey() const override { return "LimeSDR-USB"; }
    SoapySDR::Kwargs getHardwareInfo() const override { return {{"boardSerialNumber", serial}}; }
    bool hasDCOffsetMode(int direction, size_t) const override { return direction == SOAPY_SDR_RX; }

    using ProfileDevice::getGain;
    using ProfileDevice::getGainRange;
    SoapySDR::Range getGainRange(int direction, size_t) const override
    {
        return {-12, direction == SOAPY_SDR_RX ? 61.0 : 64.0};
    }

    double getGain(int direction, size_t channel) const override
    {
        const auto &stages = at(direction, channel).stageDb;
        return stages[0] + stages[1] + stages[2];
    }

    void setGain(int direction, size_t channel, double decibels) override
    {
        if (direction == SOAPY_SDR_TX)
        {
            setGain(direction, channel, "PAD", decibels);
            setGain(direction, channel, "IAMP", decibels - limeGains::pad(decibels));
            return;
        }
        const limeGains::Shares shares = limeGains::shareReceiveGain(decibels);
        setStage(direction, channel, "LNA", shares.lna);
        setStage(direction, channel, "TIA", shares.tia);
        setStage(direction, channel, "PGA", shares.pga);
    }

    // A name that the driver does not know sets the overall gain.
    void setGain(int direction, size_t channel, const std::string &name, double decibels) override
    {
        static const std::map<std::string, double (*)(double)> stages = {{"LNA", limeGains::lna},
                                                                         {"TIA", limeGains::tia},
                                                                         {"PGA", limeGains::pga},
                                                                         {"PAD", limeGains::pad},
                                                                         {"IAMP", limeGains::iamp}};
        if (stages.count(name) == 0)
            return setGain(direction, channel, decibels);
        setStage(name == "PAD" || name == "IAMP" ? SOAPY_SDR_TX : SOAPY_SDR_RX, channel, name,
                 stages.at(name)(decibels));
    }

    SoapySDR::RangeList getSampleRateRange(int, size_t) const override { return {{100e3, 61.44e6}}; }

    void setSampleRate(int direction, size_t channel, double rate) override
    {
        constexpr double fastestConverterClock = 640e6;
        if (!(rate >= 100e3 && 8 * rate <= fastestConverterClock))
            throw std::runtime_error("the sample rate cannot be set");

        // One clock generator serves both directions, through dividers that are powers of two.
        forEachChannel(direction, [&](Channel &each) { each.sampleRate = rate; });
        forEachChannel(1 - direction, [&](Channel &each)
                       { each.sampleRate = rate * std::exp2(std::round(std::log2(each.sampleRate / rate))); });
        if (getBandwidth(direction, channel) < 0)
            setFilter(direction, channel, rate);
        rateIsSet[direction] = true;

        // Running streams are stopped and started again.
        if (transmitter && transmitter->isRunning())
            transmitter->run(true);
        clock.set(0);
    }

    SoapySDR::RangeList getBandwidthRange(int direction, size_t) const override
    {
        return direction == SOAPY_SDR_RX ? SoapySDR::RangeList{{1.4001e6, 130e6}}
                                         : SoapySDR::RangeList{{5e6, 40e6}, {50e6, 130e6}};
    }

    // What is read back is the request.
    void setBandwidth(int direction, size_t channel, double hertz) override
    {
        if (hertz == 0)
            return;
        setFilter(direction, channel, hertz);
        change(direction, channel).bandwidthHz = hertz;
    }

    Names listFrequencies(int, size_t) const override { return {"RF", "BB"}; }
    SoapySDR::RangeList getFrequencyRange(int, size_t) const override { return {{0, highestHz}}; }

    SoapySDR::RangeList getFrequencyRange(int direction, size_t channel, const std::string &name) const override
    {
        // The mixer runs at 2 to 32 times the sample rate, and at no more than 160 MHz if it can.
        const double rate = getSampleRate(direction, channel);
        const double mixerRate = rate * std::clamp(std::exp2(std::floor(std::log2(160e6 / rate))), 2.0, 32.0);
        return {name == "RF" ? SoapySDR::Range(30e6, highestHz) : SoapySDR::Range(-mixerRate / 2, mixerRate / 2)};
    }

    // The overall frequency knows nothing of OFFSET, nor of a BB component that was set by name.
    void setFrequency(int direction, size_t channel, double hertz, const SoapySDR::Kwargs &args) override
    {
        setFrequency(direction, channel, "RF", hertz, args);
    }

    double getFrequency(int direction, size_t channel) const override { return at(direction, channel).rfHz; }

    void setFrequency(int direction, size_t channel, const std::string &name, double hertz,
                      const SoapySDR::Kwargs &) override
    {
        if (indexOf(listFrequencies(direction, channel), name) == 1)
            change(direction, channel).basebandHz = hertz;
        else if (hertz > highestHz)
            throw std::runtime_error("the frequency cannot be set");
        else
            forEachChannel(direction, [&](Channel &each) { each.rfHz = hertz; });
    }

    double getFrequency(int direction, size_t channel, const std::string &name) const override
    {
        return name == "RF" ? at(direction, channel).rfHz : at(direction, channel).basebandHz;
    }

    bool hasHardwareTime(const std::string &what) const override { return what.empty(); }

    // The time is that of the last packet received. Without a receive stream it stands still, unlike the FPGA's.
    long long getHardwareTime(const std::string &) const override
    {
        if (!rateIsSet[SOAPY_SDR_RX])
            throw std::runtime_error("the hardware time needs a receive sample rate");
        return isStreaming() ? std::llround(clock.receivedNs.load()) : 0;
    }

    SoapySDR::ArgInfoList getStreamArgsInfo(int, size_t) const override
    {
        SoapySDR::ArgInfoList list;
        for (const char *key : {"bufferLength", "latency", "linkFormat", "skipCal", "alignPhase"})
            list.emplace_back().key = key;
        return list;
    }

    int activateStream(SoapySDR::Stream *stream, int, long long, size_t) override
    {
        requirePresence();
        if (!rateIsSet[SOAPY_SDR_RX] && !rateIsSet[SOAPY_SDR_TX])
            throw std::runtime_error("the sample rate has not been set");
        rateIsSet[SOAPY_SDR_RX] = true;
        if (!isStreaming())
            clock.set(0);
        return run(stream, true);
    }

    int deactivateStream(SoapySDR::Stream *stream, int, long long) override { return run(stream, false); }

    int writeStream(SoapySDR::Stream *stream, const void *const *buffers, size_t count, int &flags, long long timeNs,
                    long timeoutUs) override
    {
        if ((flags & SOAPY_SDR_HAS_TIME) != 0 && timeNs <= 0)
            return SOAPY_SDR_TIME_ERROR;
        return ProfileDevice::writeStream(stream, buffers, count, flags, timeNs, timeoutUs / 1000 * 1000);
    }

private:
    static constexpr double highestHz = 3.8e9;

    static FrontEnd receiveSide()
    {
        return {{"NONE", "LNAH", "LNAL", "LNAW", "LB1", "LB2"},
                "LNAL",
                {{"TIA", {0, 12}}, {"LNA", {0, 30}}, {"PGA", {-12, 19}}}};
    }

    static FrontEnd transmitSide()
    {
        return {{"NONE", "BAND1", "BAND2"}, "BAND1", {{"PAD", {0, 52}}, {"IAMP", {-12, 12}}}};
    }

    double nativeFullScale(int) const override { return 32767; }

    StreamRules rulesFor(int direction, size_t channel, const SoapySDR::Kwargs &streamArgs) const override
    {
        StreamRules rules;
        rules.packet = streamArgs.count("linkFormat") != 0 && streamArgs.at("linkFormat") == "CS12" ? 1360 : 1020;
        const char *deviceKey = direction == SOAPY_SDR_RX ? "rxBufferLength" : "txBufferLength";
        const size_t length =
            number(streamArgs, "bufferLength", number(options.driverArguments, deviceKey, 0, 0, 1e8), 0, 1e8);
        rules.queuedPackets = std::max<size_t>((length == 0 ? 4 << 20 : length) / rules.packet, 4);

        // A transfer is a power of two of packets, which grows with the rate.
        const double latency = std::clamp(number(streamArgs, "latency", 0.5, -1e9, 1e9), 0.0, 1.0);
        const double packetsWanted = (getSampleRate(direction, channel) / 1e6 + 5) * latency;
        for (rules.mtu = rules.packet; 2 * rules.mtu < packetsWanted * rules.packet;)
            rules.mtu *= 2;

        rules.partPacket = StreamRules::PartPacket::Kept;
        rules.status = StreamRules::Status::Counters;
        rules.hasTime = rules.wraps = true;
        return rules;
    }

    void setFilter(int direction, size_t channel, double bandwidth)
    {
        const double narrowest = getBandwidthRange(direction, channel)[0].minimum();
        change(direction, channel).filterCornerHz = std::clamp(bandwidth, narrowest, 130e6) / 2;
    }

    bool isStreaming() const
    {
        return (receiver && receiver->isRunning()) || (transmitter && transmitter->isRunning());
    }

    int run(SoapySDR::Stream *stream, bool on)
    {
        if (isReceive(stream))
            receiver->run(on);
        else
            transmitter->run(on);
        return 0;
    }

    std::atomic<bool> rateIsSet[2] = {};
};
}

const Profile limeProfile = {"lime", "module=FX3,media=USB 3.0,name=LimeSDR-USB,serial=virtual", &makeProfile<Lime>};
