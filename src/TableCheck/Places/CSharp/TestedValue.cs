using Microsoft.CodeAnalysis;

namespace TableCheck.Places.CSharp;

/// <summary>One value, with its tests for the members of one enum in the order in which they are written.</summary>
internal sealed class TestedValue(ValuePath path, EnumValues values, List<WrittenTest> tests)
{
    private readonly Dictionary<IOperation, WrittenTest> byOperation = tests.ToDictionary(test => test.Operation);

    public ValuePath Path => path;

    public EnumValues Enum => values;

    public List<WrittenTest> Tests => tests;

    public WrittenTest? TestAt(IOperation operation) => byOperation.GetValueOrDefault(operation);
}
