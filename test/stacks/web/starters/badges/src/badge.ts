export interface Badge {
  readonly label: string;
}
