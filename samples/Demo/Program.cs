using TableCheck.Harness;

// Packs the package, and builds a copy of the sample against it: first with an enum that has outgrown its tables, then corrected.
try
{
    Console.WriteLine("Packing TableCheck...");
    var sample = Project.Sample();

    Console.WriteLine("\n1. OpCode gains the member Negate, and no table is touched:\n");
    var drifted = sample.Edit("OpCode.cs", "    Duplicate,", "    Negate,\n    Duplicate,").Build();
    foreach (var entry in drifted.Entries)
        Console.WriteLine($"{Path.GetFileName(entry.File)}({entry.Line},{entry.Column}): {entry.Kind}: {entry.Message}");
    if (drifted.ExitCode == 0 || !drifted.Entries.Exists(entry => entry.Kind == "error TBL001"))
        throw new InvalidOperationException("The drifted tables were not rejected.\n" + drifted.Output);

    Console.WriteLine("\n2. Each table gets its row, and the program computes '6 neg 2 * .':\n");
    const string NegateRow = "new(OpCode.Negate, 1, (machine, _) => machine.Push(-machine.Pop())),";
    sample.Edit("Instructions.cs", "        \"dup\",", "        \"neg\",  // Negate\n        \"dup\",")
        .Edit("Instructions.cs", "        new(OpCode.Duplicate", $"        {NegateRow}\n        new(OpCode.Duplicate")
        .Edit("Instructions.cs", "12, 1,", "12, 1, 1,")
        .Build().Succeeded();
    Console.Write(Command.Dotnet(sample.Folder, "bin/Debug/net10.0/Vm.dll", "6", "neg", "2", "*", ".").Succeeded().Output);
    return 0;
}
catch (InvalidOperationException failure)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}
finally
{
    Workspace.Delete();
}
