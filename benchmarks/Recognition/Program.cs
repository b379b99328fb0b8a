using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using BsnCloud.Benchmarks;

var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(4).WithIterationCount(10);
BenchmarkRunner.Run<RecognizerBenchmark>(DefaultConfig.Instance.AddJob(job), args);
Console.WriteLine($"State of one subject in memory: {RecognizerBenchmark.StateBytes() / 1024.0:0.0} KB");
