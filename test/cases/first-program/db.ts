export interface Db {
  query(sql: string): string[];
}
