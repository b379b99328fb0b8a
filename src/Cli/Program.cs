using BsnCloud.Cli;

return await BsnCommand.RunAsync(args, Console.Out, Console.Error, TimeProvider.System);
