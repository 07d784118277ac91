namespace Radio.Simulation;

internal readonly record struct SimulationPoint(double SnrDb, long Frames, long Errors);
