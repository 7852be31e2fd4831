using HeatSweep.Cli;

Console.OutputEncoding = new System.Text.UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return await new CommandLine(new(Console.Out, Console.Error, isLive: !Console.IsErrorRedirected)).RunAsync(args);
