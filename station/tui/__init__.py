"""The operator's screens. Text from people, files and instruments is never shown as markup."""
