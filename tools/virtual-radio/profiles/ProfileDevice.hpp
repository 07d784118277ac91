#pragma once

#include "../SharedDevice.hpp"
#include "BufferedReceiver.hpp"
#include "Profiles.hpp"
#include "QueuedTransmitter.hpp"

// What every profile does alike: it keeps each channel's settings, turns gains into levels, and runs the streams.
class ProfileDevice : public SharedDevice
{
public:
    struct Stage
    {
        std::string name;
        SoapySDR::Range range;
    };

    struct FrontEnd
    {
        Names antennas;
        std::string firstAntenna;
        std::vector<Stage> stages;
    };

    ProfileDevice(const SoapySDR::Kwargs &args, size_t channelCount, FrontEnd receive, FrontEnd transmit);

    size_t getNumChannels(int) const override { return channelCount; }
    bool getFullDuplex(int, size_t) const override { return true; }

    Names listAntennas(int direction, size_t) const override { return frontEnds[direction].antennas; }
    void setAntenna(int direction, size_t channel, const std::string &name) override;
    std::string getAntenna(int direction, size_t channel) const override;

    using SharedDevice::getGain;
    using SharedDevice::getGainRange;
    Names listGains(int direction, size_t) const override;
    SoapySDR::Range getGainRange(int direction, size_t, const std::string &name) const override;
    double getGain(int direction, size_t channel, const std::string &name) const override;
    void setGainMode(int direction, size_t channel, bool automatic) override
    {
        change(direction, channel).agc = automatic;
    }
    bool getGainMode(int direction, size_t channel) const override { return at(direction, channel).agc; }
    void setDCOffsetMode(int direction, size_t channel, bool automatic) override
    {
        change(direction, channel).removesDc = automatic;
    }
    bool getDCOffsetMode(int direction, size_t channel) const override;

    double getSampleRate(int direction, size_t channel) const override { return at(direction, channel).sampleRate; }
    double getBandwidth(int direction, size_t channel) const override { return at(direction, channel).bandwidthHz; }

    Names getStreamFormats(int, size_t) const override { return {"CF32", "CS16"}; }
    std::string getNativeStreamFormat(int direction, size_t, double &fullScale) const override;
    SoapySDR::Stream *setupStream(int direction, const std::string &format, const std::vector<size_t> &channels,
                                  const SoapySDR::Kwargs &args) override;
    void closeStream(SoapySDR::Stream *stream) override;
    size_t getStreamMTU(SoapySDR::Stream *stream) const override;
    int readStream(SoapySDR::Stream *, void *const *buffers, size_t count, int &flags, long long &timeNs,
                   long timeoutUs) override;
    int writeStream(SoapySDR::Stream *, const void *const *buffers, size_t count, int &flags, long long timeNs,
                    long timeoutUs) override;
    int readStreamStatus(SoapySDR::Stream *stream, size_t &channelMask, int &flags, long long &timeNs,
                         long timeoutUs) override;

protected:
    // The tuning's gain is the level on the air, which follows from the stages and the antenna.
    struct Channel : Tuning
    {
        std::atomic<double> stageDb[3] = {};
        std::atomic<bool> agc{false};
        std::atomic<bool> removesDc{true};
    };

    virtual StreamRules rulesFor(int direction, size_t channel, const SoapySDR::Kwargs &streamArgs) const = 0;
    virtual double nativeFullScale(int) const { return 32768; }

    // A driver's argument, which must lie in a range that keeps the model sound.
    static double number(const SoapySDR::Kwargs &args, const std::string &key, double otherwise, double lowest,
                         double highest);

    const Channel &at(int direction, size_t channel) const { return channels[direction][checked(channel)]; }
    Channel &change(int direction, size_t channel);
    void setStage(int direction, size_t channel, const std::string &name, double decibels);

    template <typename Action>
    void forEachChannel(int direction, Action action)
    {
        for (size_t channel = 0; channel < channelCount; channel++)
            action(change(direction, channel));
    }

    bool isReceive(SoapySDR::Stream *stream) const { return static_cast<const void *>(stream) == &receiver; }

    const std::string serial;
    DeviceClock clock;

private:
    size_t checked(size_t channel) const;
    void updateLevel(int direction, size_t channel);

    const size_t channelCount;
    const FrontEnd frontEnds[2];
    Channel channels[2][2];

protected:
    // After the channels, which they use until they end.
    std::unique_ptr<BufferedReceiver> receiver;
    std::unique_ptr<QueuedTransmitter> transmitter;
};
