using Radio.Phy;
using Radio.Simulation;

// The same counts as: radio simulate --mode pas --snr 16,17 --payload 200
var settings = new SimulationSettings
{
    Mode = Mode.Parse("pas"),
    SnrsDb = [16, 17],
    Payload = 200,
};

foreach (SimulationPoint point in Simulator.Run(settings))
{
    (double rate, double low, double high) = point.ErrorRate;
    Console.WriteLine($"{point.SnrDb} dB: {point.Errors} errors in {point.Frames} frames");
    Console.WriteLine($"  Error rate {rate:0.0000}, 95 % interval {low:0.0000} to {high:0.0000}");
}
