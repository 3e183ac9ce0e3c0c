using TableCheck.Harness;

// Packs both packages and takes a copy of the sample through its life: annotated, outgrown by its enum, and fixed.
try
{
    Console.WriteLine("Packing TableCheck...");
    var (sample, tool) = (Project.Sample(), Packages.InstallTool());
    string Tool(params string[] arguments) => Command.Run(tool, sample.Folder, arguments).Output.Replace(sample.PathOf(".") + Path.DirectorySeparatorChar, "");

    Console.WriteLine("\n1. Two tables are not tied to their enum yet. 'tablecheck annotate' finds them:\n");
    sample.Edit("Instructions.cs", "    [TableFor(typeof(OpCode), Key = nameof(Instruction.Code))]\n", "");
    Console.Write(Tool("annotate", "--dry-run"));
    Console.Write(Tool("annotate"));

    Console.WriteLine("\n2. OpCode gains the member Negate, and no table is touched. The build fails:\n");
    var drifted = sample.Edit("OpCode.cs", "    Duplicate,", "    Negate,\n    Duplicate,").Build();
    foreach (var entry in drifted.Entries)
        Console.WriteLine($"{Path.GetFileName(entry.File)}({entry.Line},{entry.Column}): {entry.Kind}: {entry.Message}");
    if (drifted.ExitCode == 0 || !drifted.Entries.Exists(entry => entry.Kind == "error TBL001"))
        throw new InvalidOperationException("The drifted tables were not rejected.\n" + drifted.Output);

    Console.WriteLine("\n3. 'tablecheck fix' puts a row in the right place wherever the rows say whose they are, and leaves its value to you:\n");
    Console.Write(Tool("fix", "--dry-run"));
    Tool("fix");

    Console.WriteLine("\n4. With the rows filled in, the program computes '6 neg 2 * .':\n");
    sample.Edit("Instructions.cs", "TODO,   // Negate", "\"neg\",  // Negate")
        .Edit("Instructions.cs", "TODO, // Negate", "new(OpCode.Negate, 1, (machine, _) => machine.Push(-machine.Pop())),")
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
